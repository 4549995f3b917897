// The build runs this module and ships its values, with the package's notice. So an app installs
// and unpacks nothing, and pays only for reading a string until it calls notCommon().
import { dictionary } from '@zxcvbn-ts/language-common';

/** Lower-cased, the commonest first, one a line. */
export const COMMON_PASSWORDS: string = dictionary['passwords-common'].join('\n');
