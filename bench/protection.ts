// What each checker accepts, of guessable passwords and of generated ones. Every draw is seeded.
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as german from '@zxcvbn-ts/language-de';
import * as english from '@zxcvbn-ts/language-en';
import * as spanish from '@zxcvbn-ts/language-es-es';
import { createChecker, presets, type Checker } from 'express-password-topology';
import PasswordValidator from 'password-validator';
import validator from 'validator';
import { ALPHANUMERIC, capitalise, COMMONEST, DISGUISES, draw } from '../test/support/disguises';
import { EFF_WORDS, GENERATORS, pick, reseed, times } from '../test/support/disguises';

// zxcvbn takes minutes over this many. Set SAMPLES lower for a quick look.
const SAMPLES = Number(process.env.SAMPLES ?? 200);

// With fewer characters, a preset's least length alone would refuse a password.
const LEAST_LENGTH = 12;

const zxcvbn = new ZxcvbnFactory({
  dictionary: { ...common.dictionary, ...english.dictionary },
  graphs: common.adjacencyGraphs,
});
const composition = new PasswordValidator()
  .min(8)
  .max(100)
  .uppercase()
  .lowercase()
  .digits(2)
  .not()
  .spaces();
const ours = [createChecker(), createChecker(presets.recommended)];

const COLUMNS = [
  'Default',
  'Recommended',
  'zxcvbn 3',
  'zxcvbn 4',
  'password-validator',
  '`isStrongPassword`',
];

/** With `orHinted`, a refusal counts as acceptance if its hint shows the way in. */
function accepts({ check }: Checker, password: string, orHinted: boolean): boolean {
  const { ok, issues } = check(password);
  return ok || (orHinted && issues.some(({ hint }) => hint));
}

function verdicts(password: string, orHinted: boolean): boolean[] {
  const { score } = zxcvbn.check(password);
  return [
    ...ours.map((checker) => accepts(checker, password, orHinted)),
    score >= 3,
    score >= 4,
    composition.validate(password) === true,
    validator.isStrongPassword(password),
  ];
}

const row = (cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function showRows(title: string, makers: Record<string, () => string>, orHinted: boolean): void {
  row([`**${title}**`, ...COLUMNS.map(() => '')]);
  for (const [name, make] of Object.entries(makers)) {
    reseed();
    const results = times(SAMPLES, () => verdicts(make(), orHinted));
    const counts = COLUMNS.map((_, column) => results.filter((one) => one[column]).length);
    row([name, ...counts.map((count) => `${Number(((100 * count) / SAMPLES).toFixed(1))}%`)]);
  }
}

function longEnough(make: () => string): () => string {
  return () => {
    let password = make();
    while (password.length < LEAST_LENGTH) password = make();
    return password;
  };
}

const listed = new Set(common.dictionary['passwords-common']);

function withYear(words: readonly (string | number)[]): () => string {
  const unlisted = words
    .slice(0, 10_000)
    .map(String)
    .filter((word) => !listed.has(word));
  return longEnough(() => `${capitalise(pick(unlisted))}2026!`);
}

console.log(`\nThe share that is accepted, of ${SAMPLES} passwords a row.\n`);
row(['Passwords', ...COLUMNS]);
row(['---', ...COLUMNS.map(() => '---')]);
showRows(
  'Common passwords in disguise: lower is better',
  Object.fromEntries(
    Object.entries(DISGUISES).map(([name, disguise]) => [
      name,
      longEnough(() => disguise(pick(COMMONEST))),
    ]),
  ),
  true,
);
showRows(
  'Guessable, but not on the list: lower is better',
  {
    'A surname and `2026!`': withYear(english.dictionary['lastnames-en']),
    'An English word and `2026!`': withYear(english.dictionary['commonWords-en']),
    'A German word and `2026!`': withYear(german.dictionary['commonWords-de']),
    'A Spanish word and `2026!`': withYear(spanish.dictionary['commonWords-es-es']),
    'Two EFF words': longEnough(() => draw(EFF_WORDS, 2, ' ')),
  },
  true,
);
showRows(
  'Generated: higher is better',
  {
    ...GENERATORS,
    'Three EFF words': () => draw(EFF_WORDS, 3, ' '),
    '12 letters and digits': () => draw(ALPHANUMERIC, 12),
  },
  false,
);
