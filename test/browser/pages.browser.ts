import { gaps, openPage, shoot, states, typeAtEveryGap, violations } from '../support/browser';
import { startExample } from '../support/example';

const email = 'you@example.test';
// The first follows a banned pattern and is otherwise sound, so it earns a hint.
const [PATTERNED, GOOD] = ['Quiltbarge2026', 'tu7Rnip!kiln'];

async function visit(options = {}) {
  const app = await startExample();
  const { page, problems } = await openPage(app.url, options);
  const fill = async (values) => {
    for (const [label, value] of Object.entries(values))
      await page.getByLabel(label, { exact: true }).fill(value);
  };
  const submit = () => page.locator('form > button').click();
  const notice = () => page.locator('.notice[role=status]').textContent();
  return { app, page, problems, fill, submit, notice };
}

test('be refused, follow the hint, get in, change and reset', async () => {
  const { app, page, problems, fill, submit, notice } = await visit();
  const password = page.locator('#password');
  async function followMarks() {
    await typeAtEveryGap(page);
    return password.inputValue();
  }

  await page.goto('/register');
  await fill({ 'E-mail address': email, Password: PATTERNED });
  await submit();
  await gaps(page).first().waitFor();
  expect(await page.locator('.password-field-alert[role=alert]').textContent()).toMatch(
    /too common.*Add /,
  );
  expect(await page.content()).not.toContain('Quilt');
  expect(await page.evaluate(() => document.activeElement.ariaInvalid)).toBe('true');
  await page.getByRole('button', { name: 'Show password' }).click();
  expect(await password.getAttribute('type')).toBe('text');
  await shoot(page, 'example-hint');
  expect(await violations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Add the characters for me' }).click();
  await shoot(page, 'example-added');
  const first = await password.inputValue();
  await submit();
  expect(await notice()).toBe('Your account is ready.');

  await page.goto('/.well-known/change-password');
  await fill({ 'Current password': 'not the one', 'New password': 'Mossyladder41' });
  await submit();
  await page.getByText('The current password is not correct.').waitFor();
  await fill({ 'Current password': first });
  await submit();
  await gaps(page).first().waitFor();
  await shoot(page, 'example-change');
  expect(await violations(page)).toEqual([]);
  await followMarks();
  await submit();
  expect(await notice()).toBe('Your new password is saved.');

  await page.getByRole('button', { name: 'Sign out' }).click();
  await page.getByRole('link', { name: 'Send a reset link' }).click();
  await fill({ 'E-mail address': email });
  await submit();
  expect(await notice()).toContain('reset link');
  await page.goto(await app.printed(/(http\S+token=\w+)/));
  await fill({ 'New password': PATTERNED });
  await submit();
  const last = await followMarks();
  await submit();
  expect(await notice()).toBe('Your new password is saved.');

  await page.goto('/login');
  await fill({ 'E-mail address': email, Password: last });
  expect(await violations(page)).toEqual([]);
  await submit();
  expect([await notice(), problems]).toEqual(['You are signed in.', []]);
});

test('the requirements are ticked as the person types, and nothing is sent', async () => {
  const { page, fill } = await visit();
  await page.clock.install();
  await page.goto('/register', { waitUntil: 'networkidle' });
  const requests = [];
  page.on('request', (request) => requests.push(new URL(request.url()).pathname));

  await fill({ 'Name (optional)': 'Quiltbarge', Password: 'owl' });
  expect(await states(page)).toMatchObject({ too_short: 'unmet', context: 'later' });
  await fill({ Password: PATTERNED });
  expect(await states(page)).toMatchObject({
    too_short: 'met',
    topology: 'unmet',
    context: 'unmet',
  });
  await fill({ Password: 'Liverpool2026!' });
  await page.locator('[data-code=common][data-state=unmet]').waitFor();
  await fill({ Password: GOOD });
  expect(await states(page)).toMatchObject({ too_short: 'met', topology: 'later', common: 'met' });
  await shoot(page, 'example-typing');

  // Anything that a timer would send comes before this.
  await page.clock.runFor(60_000);
  await page.evaluate(() => fetch('/last'));
  expect(requests).toEqual(['/last']);
});

test('the button is busy while the form is on its way, and a second click sends nothing', async () => {
  const { page, fill, notice } = await visit();
  await page.goto('/register');
  await fill({ 'E-mail address': email, Password: GOOD });
  const held = [];
  await page.route('/register', (route) => held.push(route));
  await page.locator('form > button').dblclick();
  await page.getByRole('button', { name: 'Sending…', disabled: true }).waitFor();
  expect(await violations(page)).toEqual([]);
  expect(held).toHaveLength(1);
  await held[0].continue();
  expect(await notice()).toBe('Your account is ready.');
});

test('without JavaScript the hint is in words, the password is not sent back, and a name stays text', async () => {
  const { page, fill, submit } = await visit({ javaScriptEnabled: false });
  const name = '"><img src=x> <b>';
  await page.goto('/register');
  await fill({ 'Name (optional)': name, 'E-mail address': email, Password: PATTERNED });
  await submit();
  expect(await page.locator('#password-errors').textContent()).toContain('Add ');
  await shoot(page, 'example-no-javascript');
  expect(await page.content()).not.toContain('Quiltbarge');
  expect(await page.getByLabel('Name (optional)').inputValue()).toBe(name);

  await fill({ Password: GOOD });
  await page.locator('form > button').dblclick({ delay: 40 });
  await page.getByRole('status').waitFor();
  expect(await page.getByRole('heading').textContent()).toBe(`Hello, ${name}`);
});
