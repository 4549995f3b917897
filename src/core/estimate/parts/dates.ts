import type { Finder } from '../search';
import { Trie } from '../trie';
import { wordsIn } from './words';

/** Tuned: the price of saying that a date comes next. */
const OPENING = 3.2;

/** People write years from 1900 to 2039, but mostly those of about one lifetime. */
const LIKELY_YEARS = 70;

const DAY = '(?:0[1-9]|[12]\\d|3[01])';
const MONTH = '(?:0[1-9]|1[0-2])';
const YEAR = '(?:19\\d\\d|20[0-3]\\d)';
const DAY_AND_MONTH = `(?:${DAY}${MONTH}|${MONTH}${DAY})`;
const SEPARATOR = '([-./_ ])';

/** A way to write a date, and how many dates people are likely to write in that way. */
const form = (pattern: string, count: number): { pattern: RegExp; bits: number } => ({
  pattern: new RegExp(pattern, 'y'),
  bits: OPENING + Math.log2(count),
});

const DAYS = 365 * LIKELY_YEARS;

// The factors count the orders of day, month and year, and the separators.
const FORMS = [
  form(DAY_AND_MONTH, 2 * 365),
  form(`${DAY_AND_MONTH}\\d\\d|\\d\\d${MONTH}${DAY}`, 3 * DAYS),
  form(`${DAY_AND_MONTH}${YEAR}|${YEAR}${MONTH}${DAY}`, 3 * DAYS),
  form(`[0-3]?\\d${SEPARATOR}[0-3]?\\d\\1(?:${YEAR}|\\d\\d)`, 16 * DAYS),
  form(`${YEAR}${SEPARATOR}[01]?\\d\\1[0-3]?\\d`, 16 * DAYS),
];

export const date: Finder = {
  kind: 'date',
  find({ text, classes }, start, offer) {
    if (classes[start] !== 'digit' || classes[start + 3] === undefined) return;
    for (const { pattern, bits } of FORMS) {
      pattern.lastIndex = start;
      if (pattern.test(text)) offer(pattern.lastIndex, bits);
    }
  },
};

/** A year alone is looked for as a word is, so that `19#87` is seen too. */
export function years(): Finder {
  const all = Array.from({ length: 140 }, (_, index) => String(1900 + index));
  return { ...wordsIn(Trie.of(all, () => OPENING + Math.log2(LIKELY_YEARS))), kind: 'date' };
}
