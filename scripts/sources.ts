// The lists that the estimate is built from. To add a language, install its pack, add its rows, and
// name it in PACKS.
import * as common from '@zxcvbn-ts/language-common';
import * as de from '@zxcvbn-ts/language-de';
import * as en from '@zxcvbn-ts/language-en';
import * as es from '@zxcvbn-ts/language-es-es';
import * as fr from '@zxcvbn-ts/language-fr';
import * as pt from '@zxcvbn-ts/language-pt-br';

/** The packs whose notices must ship with the data. */
export const PACKS = ['common', 'en', 'de', 'es-es', 'fr', 'pt-br'];

export interface Source {
  /** The whole list. */
  readonly words: readonly string[];
  /** Whether the commonest come first. Otherwise all count as equally likely. */
  readonly isRanked: boolean;
  /** Tuned: roughly how often a part of a password comes from this list. */
  readonly weight: number;
  /** How many the estimate may know. The rest would make `common.min.js` too large. */
  readonly taken: number;
}

interface Pack {
  readonly dictionary: Readonly<Record<string, readonly (string | number)[]>>;
}

/** A pack's list, by the beginning of its name: `lastnames` finds `lastnames-de`. */
export function listOf({ dictionary }: Pack, name: string): string[] {
  const [, list] = Object.entries(dictionary).find(([key]) => key.startsWith(name)) ?? [];
  if (!list) throw new Error(`A language pack has no list "${name}".`);
  return list.map(String);
}

const ranked = (words: string[], weight: number, taken = words.length): Source => ({
  words,
  isRanked: true,
  weight,
  taken,
});

const unranked = (words: string[], weight: number): Source => ({
  ...ranked(words, weight),
  isRanked: false,
});

export const PASSWORDS = ranked(listOf(common, 'passwords'), 0.35);

/** For `suggestPassphrase()`. People seldom choose these by themselves. */
export const EFF_WORDS = unranked(listOf(common, 'diceware'), 0.001);

const EVERYDAY_LISTS = [
  'months',
  'seasons',
  'daysOfWeek',
  'cardinalNumbers',
  'rainbowColors',
  'zodiacSigns',
];

const everydayWords = [en, de, es, fr, pt].flatMap((pack) =>
  EVERYDAY_LISTS.flatMap((name) => listOf(pack, name)),
);

export const WORDS_AND_NAMES = {
  englishWords: ranked(listOf(en, 'commonWords'), 0.25, 30_000),
  englishWikipedia: ranked(listOf(en, 'wikipedia'), 0.02, 15_000),
  englishFirstNames: unranked(listOf(en, 'firstnames'), 0.1),
  englishSurnames: ranked(listOf(en, 'lastnames'), 0.04, 22_000),

  germanWords: ranked(listOf(de, 'commonWords'), 0.1, 12_000),
  germanFirstNames: unranked(listOf(de, 'firstnames'), 0.04),
  germanSurnames: ranked(listOf(de, 'lastnames'), 0.07),

  spanishWords: ranked(listOf(es, 'commonWords'), 0.1, 12_000),
  spanishFirstNames: ranked(listOf(es, 'firstnames'), 0.04),
  spanishSurnames: ranked(listOf(es, 'lastnames'), 0.07),

  frenchWords: ranked(listOf(fr, 'commonWords'), 0.1, 12_000),
  // The French pack has these two lists under each other's names.
  frenchFirstNames: unranked(listOf(fr, 'lastnames'), 0.04),
  frenchSurnames: unranked(listOf(fr, 'firstnames'), 0.07),

  portugueseWords: ranked(listOf(pt, 'commonWords'), 0.1, 12_000),
  portugueseFirstNames: ranked(listOf(pt, 'firstnames'), 0.04),
  portugueseSurnames: unranked(listOf(pt, 'lastnames'), 0.02),

  everydayWords: unranked(everydayWords, 0.008),
};
