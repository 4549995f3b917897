import { anArrayOf, aString, checkOptions } from '../core/options';
import type { Rule } from '../core/rules/rule';
import { COMMON_PASSWORDS } from './list';

export interface NotCommonOptions {
  /** More text to treat as a common password, such as local teams and towns. */
  words?: readonly string[];
}

let common: Set<string> | undefined;

/** Rejects a common password, with or without digits and symbols around it. */
export function notCommon(options: NotCommonOptions = {}): Rule {
  checkOptions('notCommon', options, { words: anArrayOf(aString) });
  const own = new Set(options.words?.map((word) => word.toLowerCase()));
  return {
    code: 'common',
    check(_, { trimmed }) {
      const list = (common ??= new Set(COMMON_PASSWORDS.split('\n')));
      const whole = trimmed.toLowerCase();
      const letters = whole.replace(/[^\p{L}]/gu, '');
      return ![whole, letters].some((text) => list.has(text) || own.has(text));
    },
  };
}
