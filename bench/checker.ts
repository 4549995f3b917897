import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as english from '@zxcvbn-ts/language-en';
import { COMMON_FAMILIES, createChecker, mixedCase, numbers } from 'express-password-topology';
import { presets, symbols } from 'express-password-topology';
import { do_not_optimize, measure } from 'mitata';
import PasswordValidator from 'password-validator';
import { inTurns, show, target } from './support/figures';
import { MIXED_SCRIPT, REAL } from './support/passwords';

// Both sides check the lengths and four classes. We also check the top 100 and the families.
const { passes, check } = createChecker({
  rules: [mixedCase(), numbers(), symbols()],
  forbidden: COMMON_FAMILIES,
  hints: false,
});
const schema = new PasswordValidator().min(8).max(128).uppercase().lowercase().digits().symbols();

// A short password ends password-validator's work early.
const longEnough = (set: string[]): string[] => set.filter(({ length }) => length >= 8);

/** The list is lower-cased, so nearly all of it fails. These have every class. */
const decorated = (password: string): string =>
  `${password.charAt(0).toUpperCase()}${password.slice(1)}7!`;

function timing(set: string[], judge: (password: string) => unknown): () => Promise<number> {
  // As a body parser would hand them over: flat strings, not slices of one large text.
  const passwords = JSON.parse(JSON.stringify(set)) as string[];
  return async () => {
    const { p50 } = await measure(
      () => {
        for (const password of passwords) do_not_optimize(judge(password));
      },
      { min_cpu_time: 1e8, min_samples: 3, warmup_samples: 1 },
    );
    return p50 / passwords.length;
  };
}

for (const [name, set, hasTargets] of [
  ['Real passwords of 8 characters or more', longEnough(REAL), true],
  ['The same, with a capital, a digit and a symbol', longEnough(REAL).map(decorated), true],
  ['The same, in mixed scripts', longEnough(MIXED_SCRIPT), false],
] as const) {
  console.log(name);
  const compare = await inTurns(7, 'ns', {
    'passes()': timing(set, (password) => passes(password)),
    'password-validator': timing(set, (password) => schema.validate(password)),
    'check()': timing(set, (password) => check(password)),
    'its details': timing(set, (password) => schema.validate(password, { details: true })),
  });
  for (const [ours, peer, limit] of [
    ['passes()', 'password-validator', 0.8],
    ['check()', 'its details', 1],
  ] as const) {
    if (hasTargets) target(`${ours} / ${peer}`, compare(ours, peer), 'at most', limit);
    else show(`${ours} / ${peer}`, compare(ours, peer));
  }
}

const recommended = createChecker(presets.recommended);
const zxcvbn = new ZxcvbnFactory({
  dictionary: { ...common.dictionary, ...english.dictionary },
  graphs: common.adjacencyGraphs,
  translations: english.translations,
});
const sample = longEnough(REAL).filter((_, index) => index % 150 === 0);
for (const [name, set] of [
  ['presets.recommended, on real passwords', sample],
  ['presets.recommended, on decorated ones', sample.map(decorated)],
] as const) {
  console.log(name);
  const compare = await inTurns(5, 'ns', {
    'check()': timing(set, (password) => recommended.check(password)),
    'zxcvbn-ts': timing(set, (password) => zxcvbn.check(password)),
  });
  target('check() / zxcvbn-ts', compare('check()', 'zxcvbn-ts'), 'at most', 0.1);
}
