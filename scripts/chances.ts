// How likely each word is to be the next part of a password.
import { DEFAULT_MIN_BITS } from '../src/core/estimate/bar';
import { wordsIn } from '../src/core/estimate/parts/words';
import { foldToUnits, toReading, type Reading } from '../src/core/estimate/reading';
import { shortestDescription, type Finder } from '../src/core/estimate/search';
import { Trie } from '../src/core/estimate/trie';
import type { Source } from './sources';

/** By folded word. */
export type Chances = Map<string, number>;

/** The most that one letter of the packed prices can stand for. */
const MOST_BITS = 25;

export const toBits = (chance = 0): number => Math.min(MOST_BITS, -Math.log2(chance));

export const readingOf = (word: string): Reading => toReading(word.toLowerCase()).reading;

export const wordFinder = (chances: Chances): Finder =>
  wordsIn(Trie.of([...chances.keys()], (word) => toBits(chances.get(word))));

export function addUp(...lists: Iterable<readonly [word: string, amount: number]>[]): Chances {
  const sums: Chances = new Map();
  for (const list of lists) {
    for (const [word, amount] of list) sums.set(word, (sums.get(word) ?? 0) + amount);
  }
  return sums;
}

/** Zipf's law. The exponent is tuned: in passwords, people keep to common words more than in speech. */
const shareAt = (rank: number): number => (rank + 8) ** -1.15;

/** `DA SILVA` is also written `DASILVA`. */
const spellings = (word: string): string[] =>
  /^[A-Z]+(?:[ '-][A-Z]+)+$/.test(word) ? [word, word.replace(/[^A-Z]/g, '')] : [word];

/** Shares out a list's weight among its words. Those that do not fold to ASCII are left out. */
export function chancesIn({ words, isRanked, weight, taken }: Source): Chances {
  const shares = words.map((_, rank) => (isRanked ? shareAt(rank) : 1));
  const total = shares.reduce((sum, share) => sum + share);
  return addUp(
    words.slice(0, taken).flatMap((word, rank) =>
      spellings(foldToUnits(word))
        .filter((spelling) => /^[ -~]+$/.test(spelling))
        .map((spelling) => [spelling, (weight * (shares[rank] ?? 0)) / total] as const),
    ),
  );
}

/** Tuned, as a source's weight is. */
const WEIGHT_OF_PIECES = 0.2;

/** A word of one letter, such as `I` or `U`, is on no list. */
const SINGLE_LETTERS = Array.from('ABCDEFGHIJKLMNOPQRSTUVWXYZ', (one) => [one, 2 ** -12] as const);

/**
 * Counts the words and numbers that passwords are joined from. `BABY`, `LOVE` and `123` are far
 * commoner there than their own ranks say.
 */
export function chancesOfPieces(
  passwords: Iterable<string>,
  words: Chances,
  language: Finder,
): Chances {
  const vocabulary = addUp(words, SINGLE_LETTERS);
  const finders = [wordFinder(vocabulary), language];

  function split(run: string): string[] {
    if (vocabulary.has(run) || /\d/.test(run)) return [run];
    const { spans } = shortestDescription(readingOf(run), finders, DEFAULT_MIN_BITS);
    const parts = spans.map(({ start, end }) => run.slice(start, end));
    return parts.length > 0 && parts.every((part) => vocabulary.has(part)) ? parts : [run];
  }

  const pieces = [...passwords]
    .map((password) => (password.match(/[A-Z]+|\d+/g) ?? []).flatMap(split))
    .filter(({ length }) => length > 1)
    .flat();
  // One sighting of each is put down to chance.
  const counts = [...addUp(pieces.map((piece) => [piece, 1]))].filter(([, count]) => count > 1);
  return new Map(
    counts.map(([piece, count]) => [piece, (WEIGHT_OF_PIECES * (count - 1)) / pieces.length]),
  );
}
