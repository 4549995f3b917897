import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as english from '@zxcvbn-ts/language-en';

/** zxcvbn-ts as its README sets it up, or with another list of common passwords. */
export const createZxcvbn = (passwords: string[] = common.dictionary['passwords-common']) =>
  new ZxcvbnFactory({
    dictionary: { ...common.dictionary, ...english.dictionary, 'passwords-common': passwords },
    graphs: common.adjacencyGraphs,
    translations: english.translations,
  });
