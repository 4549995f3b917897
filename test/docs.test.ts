import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from '../src';
import { AUDIT_OPTIONS } from '../src/audit/options';
import { CHECKER_OPTIONS } from '../src/core/settings';
import { LARAVEL_RULES } from '../src/laravel/laravel-rules';
import { passwordRules } from '../src/laravel/password-rules';
import { createEngine } from '../src/policy/engine';
import { PAGES, read } from './support/docs';
import { ROOT } from './support/processes';

const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

test.each([
  ['docs/options.md', 'option', Object.keys({ ...CHECKER_OPTIONS, ...AUDIT_OPTIONS })],
  ['docs/api.md', 'method', Object.keys(library.passwordPolicy())],
  ['docs/api.md', 'function', Object.keys(library).filter((name) => !name.endsWith('Error'))],
  ['docs/errors.md', 'class', Object.keys(library).filter((name) => name.endsWith('Error'))],
  ['docs/errors.md', 'code', matches(read('src/core/errors.ts'), /'(ERR_\w+)'/g)],
  ['docs/cli.md', 'flag', matches(read('src/cli/program.ts'), /'(?:-\w, )?(--[\w-]+)/g)],
  [
    'docs/laravel.md',
    'rule string',
    Object.keys({ ...LARAVEL_RULES, ...passwordRules(createEngine({})) }),
  ],
])('%s has every %s', (page, _, names) => {
  expect(names.length).toBeGreaterThan(3);
  const text = read(page);
  expect(names.filter((name) => !new RegExp(`[\`.]${name}\\b`).test(text))).toEqual([]);
});

test('the docs list the families that are exported', () => {
  const listed = matches(read('docs/topologies.md'), /^\| `([^`]+)` +\| `[^`]+` +\|$/gm);
  expect(listed).toEqual(library.COMMON_FAMILIES);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    matches(read(path), /^#+ (.*)$/gm).map((title) => title.toLowerCase().replaceAll(' ', '-'));
  const broken = matches(read(page), /\]\((?!https:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken).toEqual([]);
});
