import { blocklist, createChecker, defineRule, letters, mixedCase } from '../../src/core';
import { notContextual, numbers, symbols } from '../../src/core';
import { codesOf, withCode } from '../support/passwords';

const passes = (rule, password, fields = undefined) =>
  createChecker({ rules: [rule], minLength: 1, mode: 'monitor' }).check(password, { fields }).ok;

test.each([
  [letters, '12山', '12 !'],
  [mixedCase, 'Ёжик-в-тумане', 'ёжик-в-тумане'],
  [mixedCase, 'aB', '山川A'],
  [numbers, 'a٣', 'abc'],
  [symbols, 'a b', 'a\tb'],
  [symbols, 'a€', 'q\u0301'],
])('%p passes %j and fails %j', (rule, good, bad) => {
  expect([passes(rule(), good), passes(rule(), bad)]).toEqual([true, false]);
});

test('cheap rules report together', () => {
  const checker = createChecker({ minLength: 12, rules: [numbers(), symbols()] });
  expect(codesOf(checker.check('owl'))).toEqual(['too_short', 'numbers', 'symbols']);
});

describe('blocklist', () => {
  test.each([
    ['WinterGate9', 'wintergate9'],
    ['Straße', 'STRASSE'],
    ['οδοσ', 'ΟΔΟΣ'],
    ['crème'.normalize('NFD'), 'CRÈME'],
  ])('%s rejects %s', (word, password) => {
    expect(passes(blocklist([word]), password)).toBe(false);
  });

  test('matches only the whole password', () => {
    expect(passes(blocklist(new Set(['WinterGate9'])), 'wintergate9!')).toBe(true);
  });

  test('refuses one string, which would list its letters', () => {
    expect(() => blocklist('winter')).toThrow(withCode('ERR_INVALID_OPTION'));
  });
});

describe('notContextual', () => {
  test.each([
    ['Tavi Okonkwo 12', { name: 'Tavi Okonkwo' }],
    ['OKONKWOTAVI!', { email: 'okonkwotavi@example.test' }],
    ['quillon#Zarvex', { profile: { company: 'Zarvex Quillon Ltd' } }],
    ['张伟张伟123', { name: '张伟' }],
    ['Same4Both!', { username: 'Same4Both!' }],
    ['Okonkwo 12', { tags: Array(5000).fill('word'), name: 'Okonkwo', bio: 'x '.repeat(1e6) }],
  ])('rejects %s', (password, fields) => {
    expect([passes(notContextual(), password, fields), passes(notContextual(), password)]).toEqual([
      false,
      true,
    ]);
  });

  test('rejects the site’s own words', () => {
    expect(passes(notContextual({ words: ['Acme Rockets'] }), 'acmerockets26')).toBe(false);
  });

  test('passes a name that is a small part of the password', () => {
    expect(passes(notContextual(), 'gruel-sepal-tavi-capsize', { name: 'Tavi' })).toBe(true);
  });

  test.each(['password', 'password_confirmation', 'confirmPassword', 'pass2', 'repeat'])(
    'does not take the field %s for a personal detail',
    (name) => {
      expect(passes(notContextual(), 'gruel-sepal', { [name]: 'gruel-sepal' })).toBe(true);
    },
  );

  test('survives fields that refer to themselves', () => {
    const fields = { name: 'Okonkwo' };
    fields.self = fields;
    expect(passes(notContextual(), 'Okonkwo1', fields)).toBe(false);
  });
});

describe('defineRule', () => {
  const rule = (check, more = {}) =>
    defineRule({ code: 'own', message: 'Bad :attribute.', check, ...more });

  test('gets the password as submitted, and its context', () => {
    const check = jest.fn(() => false);
    const password = 'Crème-brûlée'.normalize('NFD');
    const result = createChecker({ rules: [rule(check)] }).check(password, { fields: { a: 1 } });
    expect(result.issues).toEqual([{ code: 'own', message: 'Bad password.' }]);
    expect(check).toHaveBeenCalledWith(password, {
      normalized: 'Crème-brûlée',
      topology: 'ullllsllllll',
      fields: { a: 1 },
      locale: 'en',
    });
  });

  test('a slow rule runs only if nothing but a topology rule has failed', () => {
    const checker = createChecker({ rules: [rule(() => false, { slow: true })] });
    expect(codesOf(checker.check('owl'))).toEqual(['too_short']);
    expect(codesOf(checker.check('Password1!'))).toEqual(['topology', 'own']);
  });

  test('needs a code, a message and a check', () => {
    expect(() => defineRule({ code: 'own', message: 'No.' })).toThrow(
      withCode('ERR_INVALID_OPTION', 'check'),
    );
  });
});
