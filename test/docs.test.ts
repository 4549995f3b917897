import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import * as library from '../src';
import { AUDIT_OPTIONS } from '../src/audit/options';
import { CHECKER_OPTIONS } from '../src/core/settings';
import { STANDARD_RULES } from '../src/laravel/rules/standard';
import { passwordRules } from '../src/laravel/rules/password';
import { createEngine } from '../src/policy/engine';
import { PAGES, read } from './support/docs';
import { ROOT } from './support/processes';

const SOURCE = readdirSync(join(ROOT, 'src'), { recursive: true })
  .filter((name) => name.endsWith('.ts') && !name.startsWith('laravel'))
  .map((name) => read(`src/${name}`))
  .join('\n')
  .replace(/\/\*[^]*?\*\//g, '');

const matches = (text, pattern) => Array.from(text.matchAll(pattern), (match) => match[1]);

test.each([
  ['docs/options.md', 'option', Object.keys({ ...CHECKER_OPTIONS, ...AUDIT_OPTIONS })],
  ['docs/api.md', 'method', Object.keys(library.passwordPolicy())],
  ['docs/api.md', 'function', Object.keys(library).filter((name) => !name.endsWith('Error'))],
  ['docs/errors.md', 'class', Object.keys(library).filter((name) => name.endsWith('Error'))],
  ['docs/errors.md', 'code', matches(read('src/core/errors.ts'), /'(ERR_\w+)'/g)],
  ['docs/errors.md', 'warning', matches(SOURCE, /'(WARN_\w+)'/g)],
  [
    'docs/errors.md',
    'issue',
    matches(SOURCE, /code: '([a-z_]+)'/g).filter((code) => code !== 'unchecked'),
  ],
  ['docs/cli.md', 'flag', matches(read('src/cli/program.ts'), /'(?:-\w, )?(--[\w-]+)/g)],
  [
    'docs/laravel.md',
    'rule string',
    Object.keys({ ...STANDARD_RULES, ...passwordRules(createEngine({})) }),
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
    matches(read(path), /^#+ (.*)$/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = matches(read(page), /\]\((?!https:)([^)]+)\)/g).filter((link) => {
    const [file, anchor] = link.split('#');
    const path = file ? join(dirname(page), file) : page;
    return !existsSync(join(ROOT, path)) || (anchor && !anchorsOf(path).includes(anchor));
  });
  expect(broken).toEqual([]);
});
