import fc from 'fast-check';
import { COMMON_FAMILIES, createChecker } from '../../src/core';
import { passwordFor, withCode } from '../support/passwords';

const isBanned = (forbidden, password) =>
  !createChecker({
    forbidden,
    allowed: ['u*l*d*s*u*l*d*s*u*l*'],
    minLength: 1,
    maxLength: 1024,
  }).passes(password);

test.each([
  ['?u?l?l?d', 'Abc1', 'Abc12'],
  ['ul+d+s?', 'Unmistakeable20261!', 'Unmistakeable20261!!'],
  ['d{3}', '123', '1234'],
  ['d{3,}', '1'.repeat(900), '12'],
  ['uu, d{2,4}s* ,ll', '1234', '12345'],
  ['l+d?l+', 'ab', 'a'],
])('%s bans %s but not %s', (list, inside, outside) => {
  expect([isBanned(list, inside), isBanned(list, outside)]).toEqual([true, false]);
});

test('a family in `allowed` lifts every PathWell ban in it', () => {
  const checker = createChecker({ allowed: 'ul+ds' });
  expect([checker.passes('Password1!'), checker.passes('Winter2026')]).toEqual([true, false]);
});

test.each([
  ['\ufeff# Ours, since May\r\nl{3,4}d\r\n\r\n?u?u?d # seen often\r\n'],
  ['l{3,4}d,\nuud,\n'],
  ['l{3,4}d\ruud'],
  [['\ufeff# Ours', 'l{3,4}d\r', 'uud']],
])('the pasted list %j is the clean list', (forbidden) => {
  const tried = ['owl1', 'AB1', 'ab1'];
  expect(tried.map((password) => isBanned(forbidden, password))).toEqual([true, true, false]);
});

test.each([
  'ULLD',
  '+l',
  'l++',
  'l{3,2}',
  'l{',
  'l{,2}',
  'l{1025}',
  '?u?x',
  '?u?',
  'ul,,d',
  '!ull',
])('%s is malformed', (forbidden) => {
  expect(() => createChecker({ forbidden })).toThrow(withCode('ERR_INVALID_TOPOLOGY'));
});

test('a family matches what the same regular expression does', () => {
  const run = fc.tuple(
    fc.constantFrom('l', 'd'),
    fc.constantFrom('', '+', '*', '?', '{2}', '{0,2}', '{2,3}', '{2,}', '{0}'),
  );
  const family = fc.array(run, { minLength: 1, maxLength: 5 }).map((runs) => runs.flat().join(''));
  const topologies = fc.array(fc.stringMatching(/^[ld]{1,7}$/), { minLength: 20, maxLength: 20 });
  fc.assert(
    fc.property(family, topologies, (forbidden, tried) => {
      const { passes } = createChecker({ forbidden: [forbidden], minLength: 1 });
      const pattern = new RegExp(`^${forbidden}$`);
      expect(tried.filter((topology) => !passes(passwordFor(topology)))).toEqual(
        tried.filter((topology) => pattern.test(topology)),
      );
    }),
    { numRuns: 300 },
  );
});

test('a family that a regular expression would never finish is matched', () => {
  expect(isBanned(['l*'.repeat(200) + 'd'], 'a'.repeat(1024))).toBe(false);
  expect(isBanned(['l*'.repeat(200) + 'd'], 'a'.repeat(1023) + '1')).toBe(true);
});

test('COMMON_FAMILIES reaches past the lengths of the top 100', () => {
  const checker = createChecker({ forbidden: COMMON_FAMILIES });
  const habits = ['Password123!', 'Wintertime@2026', '123456789012345', '2026Wintertime'];
  expect(habits.filter((password) => createChecker().passes(password))).toEqual(habits);
  expect(habits.filter((password) => checker.passes(password))).toEqual([]);
  expect(checker.passes('gruel-sepal-capsize')).toBe(true);
});
