import { createChecker, notCommon, presets } from '../../src/server';
import { COMMONEST, DISGUISES, draw, GENERATORS, pick, reseed, times } from '../support/disguises';
import { codesOf } from '../support/passwords';

const recommended = createChecker(presets.recommended);

/** Whether a password passes the rule by itself. */
function alone(options = undefined) {
  const limits = { minLength: 1, maxLength: 1024 };
  const checker = createChecker({ rules: [notCommon(options)], ...limits, mode: 'monitor' });
  return (password) => checker.passes(password);
}

beforeEach(() => reseed());

describe('under the recommended preset', () => {
  test.each([
    'Liverpool2026!',
    'Su.perman1234!',
    'J3nn1f3r12345',
    'Ｐａｓｓｗｏｒｄ１２３！',
    '!321drowssaP',
    'q'.repeat(24),
    'sunshine123'.repeat(6),
    'qwertyuiop1234567890',
    'zaq1xsw2cde3vfr4',
    'abcdefghijklmnopqrstuvwxyz',
    'αβγδεζηθικλμνξοπ',
    'йцукенгшщзхъ2026',
    'aaaabbbbccccdddd',
    'dragonmonkeyshadow',
    '111111111111password',
    `${'!'.repeat(100)}password`,
    'Superman٢٠٢٦!!',
    'Superman२०२६!!',
    '🔥Stanley2026💯🎉',
    'Stanley25/12/1990',
    '1990-12-25Stanley',
    'bαtmαη2026!!',
    'tһunԁеr2026!!',
    'абвгдежзийклмноп',
    '  Liverpool2026!  ',
    '𝐩𝐚𝐬𝐬𝐰𝐨𝐫𝐝🙂2026!',
  ])('%j is common, and gets no hint', (password) => {
    const { issues } = recommended.check(password);
    expect(codesOf({ issues })).toContain('common');
    expect(issues.filter(({ hint }) => hint)).toEqual([]);
  });

  test.each([
    'moss under the third bridge',
    'correct horse battery staple',
    'tu7Rnip!kiln',
    'password-x7Kq9mZp',
    'ёжик нашёл синий чайник',
    '高高兴兴地去河边看三只白鹭在雨中飞',
    'नीली केतली पुल के नीचे है',
    '🦊🌵🚲🎻🧀🪁🐙🍋🛶🔔🧦🌋🦉🥨🎲🪴',
  ])('%s passes', (password) => {
    expect(recommended.check(password).issues).toEqual([]);
  });

  test.each(Object.entries(GENERATORS))('passes what is generated: %s', (_, generate) => {
    expect(times(200, generate).filter((password) => !recommended.passes(password))).toEqual([]);
  });

  test('the rules on the user and on the old password are in force', () => {
    const password = 'Quorvath Imbrel!';
    expect(codesOf(recommended.check(password, { fields: { user: 'quorvathimbrel' } }))).toEqual([
      'context',
    ]);
    expect(codesOf(recommended.check(password, { current: password }))).toEqual(['like_current']);
  });
});

test.each(Object.entries(DISGUISES))('sees a common password through: %s', (_, disguise) => {
  const passed = times(200, () => disguise(pick(COMMONEST))).filter(alone());
  expect(passed).toEqual([]);
});

test.each(['owl', 'vq7#Lx2m', '73920581', '山川日月'])(
  '%s is short, but not common',
  (password) => {
    expect(alone()(password)).toBe(true);
  },
);

test('the app’s words are seen through their disguises, by that rule alone', () => {
  const passwords = ['ZarvexQuillon2026!', 'z@rvex qu.illon', 'Köttbullar#1987'];
  const passes = alone({ words: ['Zarvex Quillon', 'kottbullar'] });
  expect(passwords.filter(passes)).toEqual([]);
  expect(passwords.filter(alone())).toEqual(passwords);
});

test('the longest passwords get the right verdict', () => {
  const passes = alone();
  expect(
    ['1', '1!|7', '19911991', '\ufdfa'].filter((unit) => passes(unit.repeat(1024 / unit.length))),
  ).toEqual([]);
  expect(passes(draw('0123456789', 1024))).toBe(true);
  expect(passes('1'.repeat(1000) + 'vq7#Lx2mZk4w')).toBe(true);
});

test.each([{ words: 'one' }, { word: [] }])('%j throws at set-up', (options) => {
  expect(() => notCommon(options)).toThrow('"words"');
});
