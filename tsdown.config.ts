import { defineConfig } from 'tsdown';

export default defineConfig([
  {
    entry: { index: 'src/index.ts', core: 'src/core/index.ts', zxcvbn: 'src/strength/index.ts' },
    format: ['esm', 'cjs'],
    target: 'node20',
    dts: true,
    checks: { pluginTimings: false },
  },
  {
    entry: { cli: 'src/cli/bin.ts', 'strength-worker': 'src/strength/worker.ts' },
    target: 'node20',
    dts: false,
  },
  {
    // All of /core in one file, for a page with no bundler.
    entry: { 'core.min': 'src/core/index.ts' },
    platform: 'browser',
    target: 'es2022',
    deps: { alwaysBundle: ['fastest-levenshtein'], onlyBundle: ['fastest-levenshtein'] },
    banner: '/*! MIT. Includes fastest-levenshtein, (c) 2020 Kasper Unn Weihe, MIT. */',
    minify: true,
    dts: false,
  },
]);
