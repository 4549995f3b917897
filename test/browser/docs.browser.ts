// Runs the code of docs/field.md on the packed package.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { gaps, openPage, shoot, typeAtEveryGap } from '../support/browser';
import { scratchFolder } from '../support/cleanup';
import { codeBlocks } from '../support/docs';
import { ROOT } from '../support/processes';
import { startProgram } from '../support/programs';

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

async function visit(cwd) {
  const { page, problems } = await openPage(await startProgram('app.mjs', { cwd }));
  await page.goto('/');
  await page.locator('.password-field-panel').waitFor();
  const password = page.getByLabel('Password', { exact: true });
  const click = (name) => page.getByRole('button', { name }).click();
  async function beRefused() {
    await password.fill('Quiltbarge2026');
    await click('Sign up');
    await gaps(page).first().waitFor();
  }
  return { page, problems, password, click, beRefused };
}

test('the plain page has ten lines, and gets a refused person in', async () => {
  expect(block('html').trimEnd().split('\n')).toHaveLength(10);
  const { page, problems, click, beRefused } = await visit(
    createApp({ 'public/index.html': block('html') }),
  );
  await beRefused();
  await shoot(page, 'docs-plain');
  await click('Add the characters for me');
  await click('Sign up');
  await page.waitForURL('/welcome');
  expect(problems).toEqual([]);
});

test('the React component’s state follows the button and the typing', async () => {
  const app = createApp({
    'sign-up.jsx': block('jsx'),
    'main.jsx': `
      import { StrictMode } from 'react';
      import { createRoot } from 'react-dom/client';
      import { SignUp } from './sign-up.jsx';
      const config = await (await fetch('/password-field.json')).json();
      window.root = createRoot(document.querySelector('main'));
      root.render(<StrictMode><SignUp config={config} onDone={() => {}} /></StrictMode>);`,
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
  const { page, problems, password, click, beRefused } = await visit(app);
  async function getIn() {
    const value = await password.inputValue();
    const [reply] = await Promise.all([page.waitForResponse('/register'), click('Sign up')]);
    expect([reply.status(), reply.request().postDataJSON()]).toEqual([201, { password: value }]);
    // React empties the input with no event.
    await page.locator('.password-field-copy').waitFor({ state: 'detached' });
  }

  await beRefused();
  await click('Add the characters for me');
  expect(await password.getAttribute('type')).toBe('text');
  await getIn();

  await beRefused();
  await typeAtEveryGap(page);
  await getIn();

  // Each render writes `type="password"` again, which must cost neither the view nor the caret.
  await click('Show password');
  await password.pressSequentially('mosspond');
  for (let step = 0; step < 4; step++) await page.keyboard.press('ArrowLeft');
  await page.keyboard.type(' and ', { delay: 30 });
  expect([await password.inputValue(), await password.getAttribute('type')]).toEqual([
    'moss and pond',
    'text',
  ]);

  await page.evaluate(() => window.root.unmount());
  expect([await page.locator('main').innerHTML(), problems]).toEqual(['', []]);
});
