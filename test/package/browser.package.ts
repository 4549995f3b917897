import { join } from 'node:path';
import { buildSync } from 'esbuild';
import express from 'express';
import { openPage } from '../support/browser';
import { listen } from '../support/http';
import { BARE, project } from './apps';

const NAME = 'express-password-topology';

const script = (core, common) => `
  import { createChecker } from '${core}';
  import { notCommon } from '${common}';
  const { passes } = createChecker({ rules: [notCommon()], mode: 'monitor' });
  document.title = [passes('Liverpool2026!'), passes('tu7Rnip!kiln')];`;

test.each(['minified', 'bundled'])('/core and /common, %s, work in a browser', async (form) => {
  const { cwd } = project(BARE, {
    'index.html': `<script type="module" src="${form}.js"></script>`,
    'minified.js': script('./core.min.js', './common.min.js'),
    'source.js': script(`${NAME}/core`, `${NAME}/common`),
  });
  buildSync({
    absWorkingDir: cwd,
    entryPoints: ['source.js'],
    bundle: true,
    outfile: 'bundled.js',
  });
  const folders = [cwd, join(BARE, 'node_modules', NAME, 'dist')];
  const { url } = await listen(express().use(folders.map((folder) => express.static(folder))));

  const { page, problems } = await openPage(url);
  await page.goto('/');
  expect([problems, await page.title()]).toEqual([[], 'false,true']);
});
