import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './processes';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const read = (path) => readFileSync(join(ROOT, path), 'utf8');

export const codeBlocks = (page, language) =>
  Array.from(read(page).matchAll(/^```(\w+)\n([^]*?)^```$/gm))
    .filter((block) => block[1] === language)
    .map((block) => block[2]);
