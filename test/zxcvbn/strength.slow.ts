// Each of these starts workers of its own, or scores long passwords.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inspect } from 'node:util';
import { ZxcvbnFactory } from '@zxcvbn-ts/core';
import * as common from '@zxcvbn-ts/language-common';
import * as english from '@zxcvbn-ts/language-en';
import * as german from '@zxcvbn-ts/language-de';
import { createPolicy } from '../../src';
import { strength } from '../../src/zxcvbn';
import { blockEventLoop } from '../support/event-loop';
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

/** Asks until the worker has loaded, which may take longer than a short time limit. */
async function untilAnswered(policy) {
  for (let tries = 0; tries < 200; tries++) {
    if (await policy.check('iloveyou').catch(() => false)) return;
  }
  throw new Error('The worker never answered.');
}

test('a worker that takes longer to load than a check may is left to finish', async () => {
  await expect(untilAnswered(policyWith({ timeoutMs: 150 }))).resolves.toBeUndefined();
});

test('offered five times its capacity, it keeps answering in order, and refuses the rest at once', async () => {
  const policy = policyWith({ matchers, workers: 1, timeoutMs: 1000 });
  await untilAnswered(policy);
  const answered = [];
  const refusals = [];
  const checks = [];
  for (let n = 0; n < 200; n++) {
    const check = policy.check('Slow-1').then(
      () => answered.push(n),
      ({ message }) => refusals.push(message),
    );
    checks.push(check);
    await sleep(20);
  }
  await Promise.all(checks);
  expect(answered).toEqual(answered.toSorted((a, b) => a - b));
  // The worker has time for 20 of the last 100.
  expect(answered.filter((n) => n >= 100).length).toBeGreaterThan(10);
  expect(refusals.filter((message) => !message.includes('queue is full')).length).toBeLessThan(30);
});

test('a check is answered though the app blocks past its time limit', async () => {
  const policy = policyWith({ matchers, workers: 1, timeoutMs: 1000 });
  await untilAnswered(policy);
  const checks = [1, 2, 3].map(() => policy.check('Slow-1'));
  setTimeout(blockEventLoop, 10, 1200);
  expect(await Promise.all(checks)).toMatchObject(Array(3).fill({ ok: false }));
});
