import { testRealPasswords } from '../support/real-passwords';

testRealPasswords({ racing: 300, hinted: 100 });
