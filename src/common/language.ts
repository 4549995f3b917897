import { capitalsBits } from '../core/estimate/parts/capitals';
import { LONGEST_PART, type Finder } from '../core/estimate/search';

/** The table has the letters A to Z as 1 to 26, and this for the start or the end of a word. */
export const EDGE = 0;
export const SIGNS = 27;

export const signOf = (unit: number): number => unit - 'A'.charCodeAt(0) + 1;

/** Where the table has the price of `next` after these two. */
export const tripleIndex = (first: number, second: number, next: number): number =>
  (first * SIGNS + second) * SIGNS + next;

/** A table is text, with a letter for each price in whole bits. This is the letter for 0 bits. */
export const NO_BITS = 'a'.charCodeAt(0);

/** Tuned: the price of saying that a word on no list comes next. */
const OPENING = 1;

/** Letters that are on no list but read as language, each priced by the two before it. */
export function unlistedWords(triples: string): Finder {
  const bitsOf = (first: number, second: number, next: number): number =>
    triples.charCodeAt(tripleIndex(first, second, next)) - NO_BITS;

  return {
    kind: 'other',
    find(reading, start, offer, budget) {
      const { text, classes } = reading;
      let bits = OPENING;
      let first = EDGE;
      let second = EDGE;
      for (let at = start; at < start + LONGEST_PART && bits < budget; at++) {
        if (classes[at] !== 'latin') return;
        const next = signOf(text.charCodeAt(at));
        bits += bitsOf(first, second, next);
        first = second;
        second = next;
        offer(at + 1, bits + bitsOf(first, second, EDGE) + capitalsBits(reading, start, at + 1));
      }
    },
  };
}
