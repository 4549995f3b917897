import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestEnd } from './cleanup';
import { passwordFor } from './passwords';
import { ROOT } from './processes';

const PHONE = { viewport: { width: 375, height: 720 }, deviceScaleFactor: 2 };

let browser;
afterAll(() => browser?.close());

function launch() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM_PATH.');
  return chromium.launch({ executablePath, args: ['--disable-quic'] });
}

/** A phone-sized page in Chromium. `problems` has its uncaught errors and what its CSP blocked. */
export async function openPage(baseURL, options = {}) {
  browser ??= await launch();
  const context = await browser.newContext({ ...PHONE, baseURL, ...options });
  onTestEnd(() => context.close());
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (line) => /Security Policy/.test(line.text()) && problems.push(line.text()));
  return { page, problems };
}

export const shoot = (page, name) =>
  page.screenshot({ path: join(ROOT, `test/browser/screenshots/${name}.png`), fullPage: true });

/** What axe-core finds, and whether the page scrolls sideways. */
export async function violations(page) {
  if (!(await page.evaluate('window.axe !== undefined'))) {
    await page.evaluate(readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8'));
  }
  return page.evaluate(`axe.run().then(({ violations }) => [
    ...violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => id + ': ' + html)),
    ...(document.documentElement.scrollWidth > innerWidth ? ['overflow'] : []),
  ])`);
}

/** The state of each line of the live list, by its code. */
export const states = (within) =>
  within
    .locator('.password-field-line')
    .evaluateAll((lines) =>
      Object.fromEntries(lines.map(({ dataset }) => [dataset.code, dataset.state])),
    );

export const gaps = (within) => within.locator('.password-field-gap');

/** Types what a mark asks for, by the keyboard alone, and reading nothing but the dots on the page. */
export async function typeAtFirstGap(page) {
  const [dots, insert, isRightToLeft] = await gaps(page)
    .first()
    .evaluate((gap) => {
      let before = '';
      for (let node = gap; (node = node.previousSibling);) before += node.textContent;
      return [before.length, gap.dataset.insert, gap.parentNode.matches(':dir(rtl)')];
    });
  await page.keyboard.press('Home');
  for (let dot = 0; dot < dots; dot++)
    await page.keyboard.press(isRightToLeft ? 'ArrowLeft' : 'ArrowRight');
  await page.keyboard.type(passwordFor(insert));
}

export async function typeAtEveryGap(page) {
  await gaps(page).first().waitFor();
  while ((await gaps(page).count()) > 0) await typeAtFirstGap(page);
}
