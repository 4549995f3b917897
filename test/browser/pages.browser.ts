import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { onTestEnd } from '../support/cleanup';
import { startExample } from '../support/example';
import { passwordFor } from '../support/passwords';

const email = 'you@example.test';
const PHONE = { viewport: { width: 375, height: 720 }, deviceScaleFactor: 2 };

let browser;
beforeAll(async () => {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM_PATH ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error('Install Chromium, or set CHROMIUM_PATH.');
  browser = await chromium.launch({ executablePath, args: ['--disable-quic'] });
});
afterAll(() => browser?.close());

async function visit(options = {}) {
  const app = await startExample();
  const context = await browser.newContext({ ...PHONE, baseURL: app.url, ...options });
  onTestEnd(() => context.close());
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  const fill = async (values) => {
    for (const [label, value] of Object.entries(values))
      await page.getByLabel(label, { exact: true }).fill(value);
  };
  const submit = () => page.locator('form > button').click();
  const shoot = (name) =>
    page.screenshot({ path: join(__dirname, `screenshots/${name}.png`), fullPage: true });
  const notice = () => page.getByRole('status').textContent();
  return { app, page, problems, fill, submit, shoot, notice };
}

const states = (page) =>
  page
    .locator('#requirements li')
    .evaluateAll((items) =>
      Object.fromEntries(items.map(({ dataset }) => [dataset.code, dataset.state])),
    );

/** Types what the marks below the input ask for, reading nothing but the page. */
async function followMarks(page) {
  await page.locator('#marks mark').first().waitFor();
  const parts = await page
    .locator('#marks')
    .evaluate(({ childNodes }) => [...childNodes].map((node) => node.dataset?.insert ?? ''));
  await page.locator('#password').focus();
  await page.keyboard.press('Home');
  for (const insert of parts)
    await (insert ? page.keyboard.type(passwordFor(insert)) : page.keyboard.press('ArrowRight'));
  return page.locator('#password').inputValue();
}

test('be refused, follow the hint, get in, change and reset', async () => {
  const { app, page, problems, fill, submit, shoot, notice } = await visit();
  await page.goto('/register');
  await fill({ 'E-mail address': email, Password: 'Marmalade26' });
  await submit();
  await page.locator('#marks mark').first().waitFor();
  expect(await page.locator('#password-errors[role=alert]').textContent()).toMatch(
    /too common.*Add /,
  );
  expect(await page.locator('#marks').textContent()).not.toContain('Marm');
  expect(await page.evaluate(() => document.activeElement.ariaInvalid)).toBe('true');
  await page.getByRole('button', { name: 'Show password' }).click();
  expect(await page.locator('#password').getAttribute('type')).toBe('text');
  await shoot('hint');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(
    PHONE.viewport.width,
  );
  const first = await followMarks(page);
  await submit();
  expect(await notice()).toBe('Your account is ready.');

  await page.getByRole('link', { name: 'Change your password' }).click();
  await fill({ 'Current password': first, 'New password': first });
  await submit();
  await page.locator('#marks mark').first().waitFor();
  await shoot('change');
  await followMarks(page);
  await submit();
  expect(await notice()).toBe('Your new password is saved.');

  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('link', { name: 'Send a reset link' }).click();
  await fill({ 'E-mail address': email });
  await submit();
  expect(await notice()).toContain('reset link');
  await page.goto(await app.printed(/(http\S+token=\w+)/));
  await fill({ 'New password': first });
  await submit();
  const last = await followMarks(page);
  await submit();
  expect(await notice()).toBe('Your new password is saved.');

  await page.goto('/login');
  await fill({ 'E-mail address': email, Password: last });
  await submit();
  expect([await notice(), problems]).toEqual(['You are signed in.', []]);
});

test('the requirements are ticked as the person types, and nothing is sent', async () => {
  const { page, fill } = await visit();
  await page.goto('/register', { waitUntil: 'networkidle' });
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));

  await fill({ 'Name (optional)': 'Marmalade', Password: 'owl' });
  expect(await states(page)).toMatchObject({
    too_short: 'unmet',
    context: 'met',
    blocklist: 'later',
  });
  await fill({ Password: 'Marmalade26' });
  expect(await states(page)).toMatchObject({
    too_short: 'met',
    topology: 'unmet',
    context: 'unmet',
  });
  await fill({ Password: 'PaSs1337?' });
  expect(await states(page)).toMatchObject({ too_short: 'met', topology: 'met', context: 'met' });
  expect(requests).toEqual([]);
});

test('without JavaScript the hint is in words, the password is not sent back, and a name stays text', async () => {
  const { page, fill, submit, shoot } = await visit({ javaScriptEnabled: false });
  const name = '"><img src=x> <b>';
  await page.goto('/register');
  await fill({ 'Name (optional)': name, 'E-mail address': email, Password: 'Marmalade26' });
  await submit();
  expect(await page.locator('#password-errors').textContent()).toContain('Add ');
  await shoot('no-javascript');
  expect(await page.content()).not.toContain('Marmalade');
  expect(await page.getByLabel('Name (optional)').inputValue()).toBe(name);

  await fill({ Password: 'PaSs1337?' });
  await submit();
  await page.getByRole('status').waitFor();
  expect(await page.getByRole('heading').textContent()).toBe(`Hello, ${name}`);
});
