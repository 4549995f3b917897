// Runs the code of docs/field.md on the packed package.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { scratchFolder } from '../support/cleanup';
import { codeBlocks } from '../support/docs';
import { ROOT } from '../support/processes';
import { startProgram } from '../support/programs';
import { inEachBrowser, part } from './tab';

const block = (language) => codeBlocks('docs/field.md', language)[0];

/** An app's folder with the tarball unpacked in it. Other packages are found one folder up. */
function createApp(files) {
  const folder = scratchFolder();
  const app = join(folder, 'app');
  const installed = join(app, 'node_modules/express-password-topology');
  for (const path of [installed, join(app, 'public')]) mkdirSync(path, { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  // `npm run test:browser` has built it, and a second build would pull dist/ from under the other tests.
  const flags = ['--ignore-scripts', '--silent', '--pack-destination', folder];
  const tarball = execFileSync('npm', ['pack', ...flags], { cwd: ROOT, encoding: 'utf8' }).trim();
  execFileSync('tar', ['-xzf', join(folder, tarball), '-C', installed, '--strip-components=1']);
  for (const [name, text] of Object.entries({ 'app.mjs': block('js'), ...files }))
    writeFileSync(join(app, name), text);
  return app;
}

/** The app with the React component. What it sends with success is in `window.saved`. */
function createReactApp(component) {
  const app = createApp({
    'sign-up.jsx': component,
    'main.jsx': `
      import { StrictMode } from 'react';
      import { createRoot } from 'react-dom/client';
      import { SignUp } from './sign-up.jsx';
      const config = await (await fetch('/password-field.json')).json();
      const realFetch = fetch;
      window.fetch = async (url, options) => {
        const reply = await realFetch(url, options);
        if (reply.ok) window.saved = options.body.get('password');
        return reply;
      };
      window.root = createRoot(document.querySelector('main'));
      root.render(<StrictMode><SignUp config={config} /></StrictMode>);`,
    'public/index.html':
      '<link rel="stylesheet" href="/main.css"><main></main><script type="module" src="/main.js"></script>',
  });
  buildSync({
    absWorkingDir: app,
    entryPoints: ['main.jsx'],
    outdir: 'public',
    bundle: true,
    format: 'esm',
    jsx: 'automatic',
  });
  return app;
}

const PASSWORD = '[name=password]';

inEachBrowser((open) => {
  async function visit(cwd) {
    const tab = await open(await startProgram('app.mjs', { cwd }));
    await tab.waitFor('[role=meter]');
    const submit = () => tab.click('form > button');
    async function beRefused() {
      await tab.fill(PASSWORD, 'Quiltbarge2026');
      await submit();
      await tab.waitFor(part('error'));
    }
    return { ...tab, submit, beRefused };
  }

  test('the plain page gets a refused person in', async () => {
    const { page, problems, click, text, submit, beRefused, shoot } = await visit(
      createApp({ 'public/index.html': block('html') }),
    );
    await beRefused();
    await shoot('docs-plain');
    await click(part('apply'));
    await Promise.all([page.waitForNavigation(), submit()]);
    expect([await text('body'), problems]).toEqual(['Welcome!', []]);
  });

  test('the React component’s state follows the buttons and the typing', async () => {
    const tab = await visit(createReactApp(block('jsx')));
    const { page, click, beRefused, read, run } = tab;
    async function getIn() {
      const value = await tab.value();
      await tab.submit();
      // React empties the input with no event.
      await page.waitForFunction(() => !document.querySelector('.password-field-copy'));
      expect(await run('saved')).toBe(value);
    }

    await beRefused();
    await click(part('apply'));
    expect(await read(PASSWORD, 'type')).toBe('text');
    await getIn();

    await beRefused();
    await tab.typeAtEveryGap();
    await getIn();

    await click(part('suggest'));
    await getIn();

    // Each render writes `type="password"` again, which must cost neither the view nor the caret.
    await click(part('toggle'));
    await page.type(PASSWORD, 'mosspond');
    for (let step = 0; step < 4; step++) await page.keyboard.press('ArrowLeft');
    await page.keyboard.type(' and ', { delay: 30 });
    expect([await tab.value(), await read(PASSWORD, 'type')]).toEqual(['moss and pond', 'text']);

    await run('root.unmount()');
    expect([await read('main', 'innerHTML'), tab.problems]).toEqual(['', []]);
  });

  test('when React empties an uncontrolled input, the refusal stays without its hint', async () => {
    const uncontrolled = block('jsx').replace(/value=\{password\}.*\}/, '');
    const { page, beRefused, text, count } = await visit(createReactApp(uncontrolled));
    await beRefused();
    await page.waitForFunction(() => !document.querySelector('.password-field-gap'));
    expect(await page.$eval(PASSWORD, ({ value }) => value)).toBe('');
    expect([await count(part('error')), await count(part('words'))]).toEqual([1, 0]);
    expect(await text(part('error'))).toContain('too common a pattern');
  });
});
