import { allCatalogues } from '../../src/core/languages';
import { createChecker } from '../../src/core';

const firstMessage = (options, password = 'owl', locale = undefined) =>
  createChecker(options).check(password, { locale }).issues[0].message;

test('messages take the field’s name and the rule’s values', () => {
  expect(firstMessage({})).toBe('The password must have at least 8 characters.');
  expect(firstMessage({ attributes: { password: 'pass:min' } })).toBe(
    'The pass:min must have at least 8 characters.',
  );
});

test('an override by field and code beats one by code', () => {
  const messages = { too_short: 'Use :min.' };
  expect(firstMessage({ messages }, 'owl', 'de')).toBe('Use 8.');
  expect(firstMessage({ messages: { ...messages, 'password.too_short': 'Mine.' } })).toBe('Mine.');
});

test.each([
  ['de', 'mindestens 8 Zeichen'],
  ['de-AT', 'mindestens 8 Zeichen'],
  ['ES', 'al menos 8 caracteres'],
  ['fr_CA', 'au moins 8 caractères'],
  ['zh-Hans-CN', '至少需要 8 个字符'],
  ['sv', 'at least 8 characters'],
  ['__proto__', 'at least 8 characters'],
  ['constructor', 'at least 8 characters'],
])('the locale %s says "%s"', (locale, words) => {
  expect(firstMessage({}, 'owl', locale)).toContain(words);
});

describe('a language of the app’s own', () => {
  const too_long = {
    one: ':max znak',
    few: ':max znaki',
    many: ':max znaków',
    other: ':max znaku',
  };

  test.each([
    [1, '1 znak'],
    [2, '2 znaki'],
    [5, '5 znaków'],
  ])('has the right plural form for %i', (maxLength, message) => {
    const limits = { minLength: 1, maxLength, locale: 'pl' };
    expect(firstMessage({ ...limits, languages: { pl: { too_long } } }, 'toolong')).toBe(message);
    expect(firstMessage({ ...limits, messages: { too_long } }, 'toolong')).toBe(message);
  });

  test('falls back to English, with English plurals', () => {
    const options = { minLength: 21, languages: { ru: { too_long } }, locale: 'ru' };
    expect(firstMessage(options)).toBe('The password must have at least 21 characters.');
  });
});

test.each(['de', 'es', 'fr', 'zh'])('%s has every message, with its placeholders', (language) => {
  const placeholders = (catalogue) =>
    Object.entries(catalogue)
      .filter(([key]) => key !== 'hint.th')
      .map(([key, message]) => [
        key,
        [...new Set([message.other ?? message].join().match(/:(?!th\b)[a-z]+/g))].sort(),
      ]);
  expect(placeholders(allCatalogues()[language])).toEqual(placeholders(allCatalogues().en));
});
