// The script that one key press runs in the password field, with the estimator, on a change form.
import { readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import express from 'express';
import { createPolicy, presets, suggestPassphrase } from 'express-password-topology';
import { LAUNCHERS } from '../test/support/browser-programs';
import { COMMONEST, DISGUISES, GENERATORS, pick, times } from '../test/support/disguises';
import { median, percentile, show } from './support/figures';

const DIST = fileURLToPath(new URL('../dist', import.meta.url));

const config = createPolicy(presets.recommended).fieldConfig('en', { change: true });

// The first and the last listener to hear of an edit, so that all of the field's run between them.
const PAGE = `<!doctype html><link rel="stylesheet" href="/field.css">
  <form>
    <input name="name" value="Thandeka Ndlovu"><input name="email" value="thandeka@example.test">
    <input name="current" type="password" autocomplete="current-password" value="tu7Rnip!kiln">
    <input id="password" name="password" type="password">
  </form>
  <script type="module">
    import { attachPasswordField } from '/field.min.js';
    import * as estimator from '/common.min.js';
    let start;
    window.costs = [];
    addEventListener('input', () => (start = performance.now()), true);
    addEventListener('input', () => costs.push(performance.now() - start));
    const before = performance.now();
    attachPasswordField(password, ${JSON.stringify(config)}, { estimator });
    window.setUp = performance.now() - before;
  </script>`;

// Browsers give a page a fine clock only if it is isolated.
const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

const server = express()
  .get('/', (_req, res) => res.set(ISOLATED).send(PAGE))
  .use(express.static(DIST))
  .listen(0, '127.0.0.1');

const passwords = [
  ...Object.values(DISGUISES).flatMap((disguise) => times(5, () => disguise(pick(COMMONEST)))),
  ...Object.values(GENERATORS).flatMap((generate) => times(3, generate)),
  ...times(10, () => suggestPassphrase()),
  'Thandeka Ndlovu sunshine basketball',
];

show('field.min.js, gzipped', gzipSync(readFileSync(`${DIST}/field.min.js`)).length / 1000, 'kB');
for (const [name, launch] of Object.entries(LAUNCHERS)) {
  const browser = await launch();
  const page = await browser.newPage();
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}`);
  await page.focus('#password');
  for (const password of passwords) {
    await page.evaluate('password.select()');
    // The pause lets the browser draw between keys, as it does for a person.
    await page.keyboard.type(password, { delay: 20 });
  }
  const costs = (await page.evaluate('costs')) as number[];
  show(`${name}: attaching, which indexes the lists`, Number(await page.evaluate('setUp')), 'ms');
  show(`${name}: the median of ${costs.length} key presses, from cold`, median(costs), 'ms');
  show(`${name}: their 99th percentile`, percentile(costs, 0.99), 'ms');
  await browser.close();
}
server.close();
