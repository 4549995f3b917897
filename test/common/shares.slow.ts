// The shares that docs/choosing.md promises, on enough passwords to measure them.
import { applyHint, createChecker, notCommon, presets, toTopology } from '../../src/server';
import { ALPHANUMERIC, capitalise, COMMONEST, DISGUISES, draw } from '../support/disguises';
import { EFF_WORDS, GENERATORS, pick, reseed, signUpBody, times } from '../support/disguises';
import { codesOf } from '../support/passwords';

const CAP = 10;
const recommended = createChecker(presets.recommended);
const { exemptLength } = presets.recommended;
const isExempt = (password) => password.length >= exemptLength;
const shareOf = (all, isCounted) => all.filter((one) => isCounted(one)).length / all.length;

beforeEach(() => reseed());

test.each(Object.entries(DISGUISES))('99%% are common, with no hint: %s', (_, disguise) => {
  function isRefused(password) {
    const { issues } = recommended.check(password);
    return codesOf({ issues }).includes('common') && !issues.some(({ hint }) => hint);
  }
  expect(shareOf(COMMONEST.map(disguise), isRefused)).toBeGreaterThanOrEqual(0.99);
});

test.each(Object.entries(GENERATORS))('99.9%% of sign-ups pass: %s', (_, generate) => {
  const uses = new Map();
  function signUp(password) {
    if (!recommended.passes(password)) return false;
    if (isExempt(password)) return true;
    const topology = toTopology(password);
    return uses.set(topology, (uses.get(topology) ?? 0) + 1).get(topology) <= CAP;
  }
  // An exempt password never meets the cap, so more of them would show nothing new.
  const count = isExempt(generate()) ? 10_000 : 100_000;
  expect(shareOf(times(count, generate), signUp)).toBeGreaterThanOrEqual(0.999);
});

test.each(Object.entries(GENERATORS))(
  'neither the body nor the old password refuses: %s',
  (_, generate) => {
    function changes(password) {
      const codes = codesOf(
        recommended.check(password, { fields: signUpBody(), current: generate() }),
      );
      return !codes.includes('context') && !codes.includes('like_current');
    }
    expect(shareOf(times(3000, generate), changes)).toBeGreaterThanOrEqual(0.999);
  },
);

test.each([
  ['12 letters and digits', () => draw(ALPHANUMERIC, 12)],
  ['three EFF words', () => draw(EFF_WORDS, 3, ' ')],
  ['three EFF words, run together', () => draw(EFF_WORDS, 3)],
])('notCommon() passes 99.9%% of %s', (_, generate) => {
  const { passes } = createChecker({ rules: [notCommon()], mode: 'monitor' });
  expect(shareOf(times(50_000, generate), passes)).toBeGreaterThanOrEqual(0.999);
});

test('a followed hint passes', () => {
  const followed = times(
    20_000,
    () => capitalise(draw(EFF_WORDS, 2)) + pick(['', '7', '26!']),
  ).flatMap((password) => {
    const hint = recommended.check(password).issues[0]?.hint;
    return hint ? applyHint(password, hint) : [];
  });
  expect(followed.length).toBeGreaterThan(2000);
  expect(followed.filter((password) => !recommended.passes(password))).toEqual([]);
});
