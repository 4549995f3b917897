// A page in Chromium or Firefox, with the few things that the tests do to a password field.
import { shoot, violations, watchProblems } from '../support/browser';
import { LAUNCHERS } from '../support/browser-programs';
import { onTestEnd } from '../support/cleanup';
import { passwordFor } from '../support/passwords';

/** The selector of one of the field's parts. */
export const part = (name) => `.password-field-${name}`;

/** Declares the tests once for each browser. They get a function that opens a URL. */
export function inEachBrowser(declare) {
  describe.each(Object.keys(LAUNCHERS))('in %s', (name) => {
    let browser;
    afterAll(() => browser?.close());
    declare(async (url, { width = 375, prepare = undefined } = {}) => {
      browser ??= await LAUNCHERS[name]();
      const context = await browser.createBrowserContext();
      onTestEnd(() => context.close());
      const page = await context.newPage();
      await page.setViewport({ width, height: 720, deviceScaleFactor: 2 });
      const tab = toTab(page, name);
      await prepare?.(page);
      await page.goto(url);
      return tab;
    });
  });
}

function toTab(page, browserName) {
  const read = (selector, name) => page.$eval(selector, (found, name) => found[name], name);

  const tab = {
    page,
    problems: watchProblems(page),
    read,
    value: (selector = '#password') => read(selector, 'value'),
    text: (selector) => read(selector, 'textContent'),
    texts: (selector) => page.$$eval(selector, (all) => all.map((one) => one.textContent)),
    count: async (selector) => (await tab.texts(selector)).length,
    waitFor: (selector) => page.waitForSelector(selector),
    click: (selector) => page.click(selector),
    run: (code, ...values) => page.evaluate(code, ...values),
    shoot: (name) => shoot(page, `${browserName}-${name}`),
    violations: () => violations(page),

    /** Replaces an input's text, as pasting does. */
    fill: (selector, text) =>
      page.$eval(
        selector,
        (input, text) => {
          input.focus();
          input.select();
          document.execCommand(text ? 'insertText' : 'delete', false, text);
        },
        text,
      ),

    /** The state of each line of the live list, by its code. */
    states: (within = '') =>
      page.$$eval(`${within} ${part('line')}`, (lines) =>
        Object.fromEntries(lines.map(({ dataset }) => [dataset.code, dataset.state])),
      ),

    /** Types what a mark asks for, by the keyboard alone, and reading nothing but the dots. */
    async typeAtFirstGap() {
      const [dots, insert, isRightToLeft] = await page.$eval(part('gap'), (gap) => {
        let before = '';
        for (let node = gap; (node = node.previousSibling);) before += node.textContent;
        return [before.length, gap.dataset.insert, gap.parentNode.matches(':dir(rtl)')];
      });
      await page.keyboard.press('Home');
      // The browsers differ on which key moves on through dots that run from right to left.
      await page.keyboard.press('ArrowRight');
      const hasMoved = (await tab.run(() => document.activeElement.selectionStart)) > 0;
      await page.keyboard.press('Home');
      for (let dot = 0; dot < dots; dot++)
        await page.keyboard.press(isRightToLeft && !hasMoved ? 'ArrowLeft' : 'ArrowRight');
      await page.keyboard.type(passwordFor(insert));
    },

    async typeAtEveryGap() {
      await tab.waitFor(part('gap'));
      while ((await tab.count(part('gap'))) > 0) await tab.typeAtFirstGap();
    },
  };
  return tab;
}
