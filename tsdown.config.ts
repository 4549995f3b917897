import { readFileSync } from 'node:fs';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';
import * as list from './src/common/list.ts';

const NOTICE = readFileSync('node_modules/@zxcvbn-ts/language-common/NOTICE.md', 'utf8');

const isList = (id: string) => /src[\\/]common[\\/]list\.ts$/.test(id);

/** Ships the values of src/common/list.ts in place of its code, and with them their notice. */
const embedList: Rolldown.Plugin = {
  name: 'embed-list',
  load(id) {
    if (!isList(id)) return;
    return Object.entries(list)
      .map(([name, value]) => `export const ${name}: string = ${JSON.stringify(value)};`)
      .join('\n');
  },
  // This comes after the minifier, which would drop the comment.
  generateBundle(_, files) {
    for (const file of Object.values(files)) {
      if (file.type !== 'chunk' || !file.moduleIds.some(isList)) continue;
      file.code = `/*! From @zxcvbn-ts/language-common (MIT).\n${NOTICE}*/\n${file.code}`;
    }
  },
};

const BROWSER_ENTRIES = {
  core: 'src/core/index.ts',
  common: 'src/common/index.ts',
  field: 'src/field/index.ts',
};

const ENTRIES = {
  index: 'src/index.ts',
  server: 'src/server.ts',
  zxcvbn: 'src/zxcvbn/index.ts',
  ...BROWSER_ENTRIES,
};

const FOR_NODE: UserConfig = {
  target: 'node20',
  plugins: [embedList],
  dts: { entry: Object.values(ENTRIES) },
  outputOptions: {
    codeSplitting: {
      groups: [
        // The helpers that rolldown adds make cycles if they share a chunk.
        { name: 'runtime', test: /rolldown.runtime/ },
        // Alone, the list is a file of pure ASCII, which Node decodes several times as fast.
        { name: 'common-passwords', test: isList },
      ],
    },
  },
  checks: { pluginTimings: false },
};

/** An entry in one file, for a page with no bundler. */
const forPages = ([name, file]: [string, string]): UserConfig => ({
  entry: { [`${name}.min`]: file },
  platform: 'browser',
  target: 'es2022',
  deps: { alwaysBundle: ['fastest-levenshtein'], onlyBundle: ['fastest-levenshtein'] },
  banner: '/*! MIT. Includes fastest-levenshtein, (c) 2020 Kasper Unn Weihe, MIT. */',
  plugins: [embedList],
  minify: true,
  dts: false,
  checks: { pluginTimings: false },
});

export default defineConfig([
  {
    ...FOR_NODE,
    format: 'esm',
    entry: { ...ENTRIES, cli: 'src/cli/bin.ts', 'strength-worker': 'src/zxcvbn/worker.ts' },
    copy: ['src/runtime/traced.cjs', 'src/field/field.css'],
  },
  { ...FOR_NODE, format: 'cjs', entry: ENTRIES },
  ...Object.entries(BROWSER_ENTRIES).map(forPages),
]);
