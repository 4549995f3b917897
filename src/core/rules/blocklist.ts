import { anyString, checkValue, type Expectation } from '../options';
import type { Rule } from './rule';
import { fold, normalizeWithin } from '../text';

const aList: Expectation = [
  'an array or another iterable',
  (value) => typeof value === 'object' && value !== null && Symbol.iterator in value,
];

/**
 * Makes a rule that refuses a password that is listed as a whole, ignoring case, accents and width.
 *
 * @param words The passwords to refuse.
 * @returns A rule with the code `blocklist`.
 * @throws `ERR_INVALID_OPTION` if `words` is not an iterable of strings.
 */
export function blocklist(words: Iterable<string>): Rule {
  checkValue('blocklist: the words', words, aList);
  const keys = new Set<string>();
  for (const word of words) {
    checkValue('blocklist: each word', word, anyString);
    keys.add(blocklistKey(word));
  }
  return notListed(keys);
}

/** The form in which a word is listed. It is empty for one that is too long to be a password. */
export const blocklistKey = (word: string): string => fold(normalizeWithin(word) ?? '');

export function notListed(keys: { has(key: string): boolean }): Rule {
  const isListed = (key: string): boolean => key !== '' && keys.has(key);
  return {
    code: 'blocklist',
    check: (_, { normalized, trimmed }) => !isListed(fold(normalized)) && !isListed(fold(trimmed)),
  };
}
