import { testRealPasswords } from '../support/real-passwords';

testRealPasswords({ racing: 2000, hinted: 10_000 });
