import { checkValue, type Expectation } from '../options';
import type { Rule } from './rule';
import { fold, normalizeWithin } from '../text';

const aList: Expectation = [
  'an array or another iterable',
  (value) => typeof value === 'object' && value !== null && Symbol.iterator in value,
];

const aWord: Expectation = ['a string', (value) => typeof value === 'string'];

/** Rejects a password that is listed as a whole, ignoring case, accents and width. */
export function blocklist(words: Iterable<string>): Rule {
  checkValue('blocklist: the words', words, aList);
  const listed = new Set<string>();
  for (const word of words) {
    checkValue('blocklist: each word', word, aWord);
    // A word past the limit on passwords could never match.
    listed.add(fold(normalizeWithin(word) ?? ''));
  }
  listed.delete('');
  return {
    code: 'blocklist',
    check: (_, { normalized, trimmed }) =>
      !listed.has(fold(normalized)) && !listed.has(fold(trimmed)),
  };
}
