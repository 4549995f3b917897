import { readFileSync } from 'node:fs';
import { defineConfig, type Rolldown, type UserConfig } from 'tsdown';

// scripts/build-lists.ts has written this file before the build.
const isLists = (id: string) => /src[\\/]common[\\/]data\.ts$/.test(id);

const LISTS = readFileSync('src/common/data.ts', 'utf8');
const NOTICE = LISTS.slice(0, LISTS.indexOf('*/') + 2);

/** The lists' notice comes after the minifier, which would drop the comment. */
const postBanner = ({ moduleIds }: Rolldown.RenderedChunk) =>
  moduleIds.some(isLists) ? NOTICE : '';

/** Keeps the lists out of the source maps, which would hold a second copy. */
const unmappedLists: Rolldown.Plugin = {
  name: 'unmapped-lists',
  load: (id) => (isLists(id) ? { code: LISTS.slice(NOTICE.length), map: { mappings: '' } } : null),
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
  plugins: [unmappedLists],
  sourcemap: true,
  dts: { entry: Object.values(ENTRIES), sourcemap: false },
  outputOptions: {
    postBanner,
    codeSplitting: {
      groups: [
        // The helpers that rolldown adds make cycles if they share a chunk.
        { name: 'runtime', test: /rolldown.runtime/ },
        // Alone, the lists are a file of pure ASCII, which Node decodes several times as fast.
        { name: 'lists', test: isLists },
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
  plugins: [unmappedLists],
  sourcemap: true,
  outputOptions: { postBanner },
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
