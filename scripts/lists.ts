// Turns the sources into the estimate's data.
import { unlistedWords } from '../src/common/language';
import { SHORTEST_LISTED, type Lists } from '../src/common/lists';
import { barFor, DEFAULT_MIN_BITS } from '../src/core/estimate/bar';
import { patterns } from '../src/core/estimate/patterns';
import { shortestDescription, type Finder } from '../src/core/estimate/search';
import { frontCode } from '../src/core/estimate/trie';
import {
  addUp,
  chancesIn,
  chancesOfPieces,
  readingOf,
  toBits,
  wordFinder,
  type Chances,
} from './chances';
import { EFF_WORDS, WORDS_AND_NAMES, type Source } from './sources';
import { countTriples } from './triples';

/** These ship even where their parts would explain them, as a disguise may cut across the parts. */
const COMMONEST_PASSWORDS = 10_000;

/** The benchmark gives fewer `passwords` than ship, so that it can measure on the rest. */
export function buildLists(passwords: Source): Lists {
  const ofPasswords = chancesIn(passwords);
  const ofWords = addUp(...Object.values(WORDS_AND_NAMES).map(chancesIn));
  const ofEff = chancesIn(EFF_WORDS);

  const triples = tablesOf(ofWords, ofPasswords);
  const language = unlistedWords(triples[0]);
  const ofPieces = chancesOfPieces(ofPasswords.keys(), ofWords, language);

  const commonest = chancesIn({ ...passwords, taken: COMMONEST_PASSWORDS });
  const kept = keepUseful(
    addUp(ofPasswords, ofWords, ofEff, ofPieces),
    [language, ...patterns()],
    (word, bits) => {
      if (commonest.has(word) || ofEff.has(word)) return 0;
      // A rarer word has to save more. A listed password must be refused, whatever it saves.
      const worthwhile = bits + Math.max(0, 0.6 * (bits - 15));
      const bar = ofPasswords.has(word) ? barFor(readingOf(word), DEFAULT_MIN_BITS) : Infinity;
      return Math.min(worthwhile, bar);
    },
  );

  const words = [...kept.keys()].sort();
  const toLetter = (word: string): string =>
    String.fromCharCode(
      (ofEff.has(word) ? 'A' : 'a').charCodeAt(0) + Math.round(toBits(kept.get(word))),
    );
  return {
    words: frontCode(words),
    prices: words.map(toLetter).join(''),
    shortPasswords: [...ofPasswords.keys()].filter(({ length }) => length < SHORTEST_LISTED),
    triples,
  };
}

/**
 * One table for language, and one for the passwords that do not read as such. Most of those are
 * Russian words, typed while the keyboard was set to English.
 */
function tablesOf(words: Chances, passwords: Chances): [language: string, other: string] {
  const language = [unlistedWords(countTriples(words.keys()))];
  const isOdd = (letters: string): boolean =>
    shortestDescription(readingOf(letters), language, Infinity).bits > 3 + 5.3 * letters.length;
  const odd = [...passwords.keys()].flatMap((word) => word.match(/[A-Z]{5,}/g) ?? []).filter(isOdd);

  const usual = new Set([...words.keys(), ...passwords.keys()]);
  for (const letters of odd) usual.delete(letters);
  return [countTriples(usual), countTriples(odd)];
}

/**
 * Leaves out each word that the estimate prices under `enough` without it, as `DRAGON` and `7` do
 * `DRAGON7`. Short words go first, since they explain the longer ones.
 */
function keepUseful(
  chances: Chances,
  others: readonly Finder[],
  enough: (word: string, bits: number) => number,
): Chances {
  const LONG = 12;
  const kept: Chances = new Map();
  for (let length = 1; length <= LONG; length++) {
    const finders = [wordFinder(kept), ...others];
    for (const [word, chance] of chances) {
      if (Math.min(word.length, LONG) !== length) continue;
      const limit = enough(word, toBits(chance));
      if (shortestDescription(readingOf(word), finders, limit).bits >= limit)
        kept.set(word, chance);
    }
  }
  return kept;
}
