// What the preset and zxcvbn accept, of guessable passwords and of generated ones. Every draw is
// seeded.
import * as italian from '@zxcvbn-ts/language-it';
import * as polish from '@zxcvbn-ts/language-pl';
import { buildLists } from '../scripts/lists';
import { listOf, PASSWORDS, WORDS_AND_NAMES as LISTS, type Source } from '../scripts/sources';
import { presets } from '../src/common';
import { indexLists } from '../src/common/lists';
import { applyHint, createChecker, type Checker } from '../src/core';
import { DEFAULT_MIN_BITS } from '../src/core/estimate/bar';
import { checkWith } from '../src/core/rules/guessable';
import { ALPHANUMERIC, capitalise, COMMONEST, DIGITS, DISGUISES } from '../test/support/disguises';
import { draw, EFF_WORDS, GENERATORS, HEAVY_DISGUISES } from '../test/support/disguises';
import { nameAndYear, pick, reseed, times } from '../test/support/disguises';
import { WELL_KNOWN_PHRASES } from './support/phrases';
import { createZxcvbn } from './support/zxcvbn';

// zxcvbn takes minutes over this many. Set SAMPLES lower for a quick look.
const SAMPLES = Number(process.env.SAMPLES ?? 300);

// With fewer characters, the preset's least length alone would refuse a password.
const LEAST_LENGTH = 12;

interface Contenders {
  readonly ours: Checker;
  readonly zxcvbn: ReturnType<typeof createZxcvbn>;
}

const shipped: Contenders = { ours: createChecker(presets.recommended), zxcvbn: createZxcvbn() };

// Both sides hold every common password. To measure on real passwords that neither has seen, both
// are built again from the commoner half.
const KNOWN = 25_000;
const halfLists = indexLists(buildLists({ ...PASSWORDS, taken: KNOWN }));
const halfRule = {
  code: 'common',
  check: checkWith({ minBits: DEFAULT_MIN_BITS, knows: () => halfLists }),
};
const halfBuilt: Contenders = {
  ours: createChecker({ ...presets.recommended, rules: [halfRule] }),
  zxcvbn: createZxcvbn(PASSWORDS.words.slice(0, KNOWN)),
};

// The prices were tuned on the odd ranks.
const unseen = PASSWORDS.words.filter((_, rank) => rank >= KNOWN && rank % 2 === 0);

function getsIn({ check, passes }: Checker, password: string, followsHints: boolean): boolean {
  const { ok, issues } = check(password);
  const hint = followsHints && issues[0]?.hint;
  return hint ? passes(applyHint(password, hint)) : ok;
}

const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

/** A list of passwords, or a way to draw one. */
type Passwords = readonly string[] | (() => string);

function showRows(
  title: string,
  rows: Record<string, Passwords>,
  { ours, zxcvbn } = shipped,
): void {
  const isGuessable = !title.startsWith('Generated');
  row(`**${title}**`, '', '', '');
  for (const [name, passwords] of Object.entries(rows)) {
    reseed();
    const set = typeof passwords === 'function' ? times(SAMPLES, longEnough(passwords)) : passwords;
    const scores = set.map((password) => zxcvbn.check(password).score);
    const counts = [
      set.filter((password) => getsIn(ours, password, isGuessable)).length,
      ...[3, 4].map((least) => scores.filter((score) => score >= least).length),
    ];
    const label = typeof passwords === 'function' ? name : `${name} (${set.length})`;
    row(label, ...counts.map((count) => `${Number(((100 * count) / set.length).toFixed(1))}%`));
  }
}

const longEnough = (make: () => string) => (): string => {
  let password = make();
  while (password.length < LEAST_LENGTH) password = make();
  return password;
};

const leftOut = ({ words, taken }: Source): string[] => words.slice(taken);
const withYear = (words: readonly string[]) => (): string => `${capitalise(pick(words))}2026!`;
const names = (first: readonly string[], last: readonly string[]) => (): string =>
  nameAndYear(first, last);
const disguised = (disguises: typeof DISGUISES): Record<string, Passwords> =>
  Object.fromEntries(
    Object.entries(disguises).map(([name, disguise]) => [name, () => disguise(pick(COMMONEST))]),
  );

console.log(`\nThe share that gets in, of ${SAMPLES} passwords a row unless it says.\n`);
row('Passwords', '`presets.recommended`', 'zxcvbn at 3', 'zxcvbn at 4');
row('---', '---', '---', '---');
showRows(
  'Real passwords that neither side was built from',
  {
    'As they are': unseen.filter(({ length }) => length >= LEAST_LENGTH),
    'With a capital and `2026!`': withYear(unseen),
    'Two, joined': () => draw(unseen, 2),
  },
  halfBuilt,
);
showRows('Words and names that our lists leave out', {
  'A first name, a rare English surname and a year': names(
    LISTS.englishFirstNames.words,
    leftOut(LISTS.englishSurnames),
  ),
  'A rare English word and `2026!`': withYear(leftOut(LISTS.englishWords)),
  'A rare French word and `2026!`': withYear(leftOut(LISTS.frenchWords)),
  'An Italian word and `2026!`': withYear(listOf(italian, 'commonWords').slice(0, 10_000)),
  'A Polish word and `2026!`': withYear(listOf(polish, 'commonWords').slice(0, 10_000)),
  'A Polish name and a year': names(
    listOf(polish, 'maleFirstnames'),
    listOf(polish, 'maleLastnames'),
  ),
  'A well-known phrase or line of a song': WELL_KNOWN_PHRASES,
  'The same without spaces': WELL_KNOWN_PHRASES.map((phrase) => phrase.replaceAll(' ', '')).filter(
    ({ length }) => length >= LEAST_LENGTH,
  ),
});
showRows('On our lists', {
  'An English name and a year': names(
    LISTS.englishFirstNames.words,
    LISTS.englishSurnames.words.slice(0, LISTS.englishSurnames.taken),
  ),
  'A German word and `2026!`': withYear(LISTS.germanWords.words.slice(0, LISTS.germanWords.taken)),
  ...disguised(DISGUISES),
  ...disguised(HEAVY_DISGUISES),
});
showRows('Generated: higher is better', {
  ...GENERATORS,
  '12 letters and digits': () => draw(ALPHANUMERIC, 12),
  '16 digits': () => draw(DIGITS, 16),
  'Three EFF words': () => draw(EFF_WORDS, 3, ' '),
  'Three EFF words, run together': () => draw(EFF_WORDS, 3),
});
