import { existsSync, readFileSync } from 'node:fs';
import { defineConfig, type UserConfig } from 'tsdown';
import * as list from './src/common/list.ts';

const NOTICE = readFileSync('node_modules/@zxcvbn-ts/language-common/NOTICE.md', 'utf8');

/** Ships the values of src/common/list.ts in place of its code. */
const embedList = {
  name: 'embed-list',
  load: (id: string) =>
    /src[\\/]common[\\/]list\.ts$/.test(id)
      ? `/*! From @zxcvbn-ts/language-common (MIT).\n${NOTICE}*/\n` +
        Object.entries(list)
          .map(([name, value]) => `export const ${name}: string = ${JSON.stringify(value)};`)
          .join('\n')
      : undefined,
};

const existing = (entries: Record<string, string>) =>
  Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));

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
});

const BROWSER_ENTRIES = existing({
  core: 'src/core/index.ts',
  common: 'src/common/index.ts',
  field: 'src/field/index.ts',
});

export default defineConfig([
  {
    entry: {
      index: 'src/index.ts',
      server: 'src/server.ts',
      zxcvbn: 'src/strength/index.ts',
      ...BROWSER_ENTRIES,
    },
    format: ['esm', 'cjs'],
    target: 'node20',
    plugins: [embedList],
    copy: Object.values(existing({ css: 'src/field/field.css' })),
    dts: true,
    checks: { pluginTimings: false },
  },
  {
    entry: { cli: 'src/cli/bin.ts', 'strength-worker': 'src/strength/worker.ts' },
    target: 'node20',
    plugins: [embedList],
    dts: false,
  },
  ...Object.entries(BROWSER_ENTRIES).map(forPages),
]);
