import type { KnownText } from '../core/estimate/known-text';
import { wordsIn } from '../core/estimate/parts/words';
import { decodeWords, Trie, type FrontCoded } from '../core/estimate/trie';
import { unlistedWords } from './language';

/** What scripts/build-lists.ts makes. It is all text, so that loading it is only reading it. */
export interface Lists {
  readonly words: FrontCoded;
  /** A letter for each word: its price in bits, from `a` for 0. A capital marks an EFF word. */
  readonly prices: string;
  /** The common passwords of fewer than `SHORTEST_LISTED` characters. */
  readonly shortPasswords: readonly string[];
  /** Tables of letter triples. */
  readonly triples: readonly string[];
}

/** Shorter text is often a word by chance, so only a common password is refused for being listed. */
export const SHORTEST_LISTED = 4;

/** Makes the lists ready to be searched. */
export function indexLists({ words, prices, shortPasswords, triples }: Lists): KnownText {
  // The low five bits of a letter are its place in the alphabet, in either case.
  const trie = new Trie(words, (index) => (prices.charCodeAt(index) & 31) - 1);
  return {
    finders: [wordsIn(trie), ...triples.map(unlistedWords)],
    has: (text) => (text.length < SHORTEST_LISTED ? shortPasswords.includes(text) : trie.has(text)),
  };
}

export const effWords = ({ words, prices }: Lists): string[] =>
  decodeWords(words)
    .filter((_, index) => prices.charAt(index) < 'a')
    .map((word) => word.toLowerCase());
