// Writes src/common/data.ts, which git ignores. The build runs this first.
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const OUTPUT = 'src/common/data.ts';

const filesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => join(folder, name));

// Building takes several seconds, so it is skipped if nothing that it reads has changed.
const inputs = ['package-lock.json', 'src/core/text.ts'].concat(
  ['scripts', 'src/common', 'src/core/estimate'].flatMap(filesIn),
);
const changedAt = (path: string): number => (existsSync(path) ? statSync(path).mtimeMs : 0);

if (inputs.some((path) => changedAt(path) > changedAt(OUTPUT))) {
  const { buildLists } = await import('./lists');
  const { PACKS, PASSWORDS } = await import('./sources');
  const notices = PACKS.map((pack) =>
    readFileSync(`node_modules/@zxcvbn-ts/language-${pack}/NOTICE.md`, 'utf8').trim(),
  );
  const notice = [
    `The lists are derived from @zxcvbn-ts/language-{${PACKS.join()}} (MIT).`,
    'Copyright (c) 2012-2016 Dan Wheeler and Dropbox, Inc. Copyright (c) 2021 @zxcvbn-ts.',
    'The packs state no source for their names. One list ranks the words of English Wikipedia.',
    ...new Set(notices),
  ];
  writeFileSync(
    OUTPUT,
    `/*! ${notice.join('\n\n')} */
import type { Lists } from './lists';

export const LISTS: Lists = ${JSON.stringify(buildLists(PASSWORDS))};
`,
  );
}
