// Each of these starts workers of its own, or scores long passwords.
import { join } from 'node:path';
import { inspect } from 'node:util';
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as english from '@zxcvbn-ts/language-en';
import * as german from '@zxcvbn-ts/language-de';
import { createPolicy } from '../../src';
import { strength } from '../../src/zxcvbn';
import { withCode } from '../support/passwords';
import { testPolicy } from '../support/policies';
import { ROOT } from '../support/processes';

const UNAVAILABLE = 'ERR_STRENGTH_UNAVAILABLE';
const STRONG = 'gruel-sepal-capsize-cytolog';
const matchers = { badge: join(ROOT, 'test/fixtures/matcher.js') };

const policyWith = (options) => testPolicy({ rules: [strength(options)], mode: 'monitor' });

test('never scores a long password above stock zxcvbn', async () => {
  const rule = strength();
  const policy = testPolicy({ rules: [rule], mode: 'monitor' });
  const stock = new ZxcvbnFactory({
    dictionary: { ...common.dictionary, ...english.dictionary },
    graphs: common.adjacencyGraphs,
  });
  for (const password of ['J3nnifer!'.repeat(8), `${'x'.repeat(57)}basketball`]) {
    const { score } = stock.check(password);
    expect(score).toBeLessThan(4);
    const rules = [rule.withLimit(score + 1)];
    const { ok } = await createPolicy({ rules, mode: 'monitor' }).check(password);
    expect([password, ok]).toEqual([password, false]);
  }
  expect((await policy.check(`${STRONG} `.repeat(3))).ok).toBe(true);
});

test.each([
  ['its tag', 'de'],
  ['its name', '@zxcvbn-ts/language-de'],
  ['the module', german],
])('a language pack, given by %s, adds its words and its advice', async (_, pack) => {
  const policy = policyWith({ languages: [pack] });
  const advice = german.translations.suggestions.anotherWord;
  expect((await policy.check('wahrscheinlich', { locale: 'de-AT' })).issues).toEqual([
    withCode('weak', advice),
  ]);
  expect((await policy.check('wahrscheinlich')).issues).toEqual([
    withCode('weak', 'Add more words'),
  ]);
});

test.each([
  ['Exit-vkxwj-83920', 'worker died', 60_000],
  ['Throw-vkxwj-83920', 'matcher threw', 60_000],
  ['Hang-vkxwj-83920', 'in time', 5000],
])('%s is a 503, and the next check works', async (password, reason, timeoutMs) => {
  const policy = policyWith({ matchers, timeoutMs });
  const error = await policy.check(password).catch((thrown) => thrown);
  expect(error).toMatchObject({ status: 503, ...withCode(UNAVAILABLE, reason).sample });
  expect(inspect([error, policy.events], { depth: 9 })).not.toContain('vkxwj');
  expect((await policy.check(STRONG)).ok).toBe(true);
});
