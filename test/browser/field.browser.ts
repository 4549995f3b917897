import { join } from 'node:path';
import express from 'express';
import { presets } from '../../src';
import { gaps, openPage, shoot, states, typeAtFirstGap, violations } from '../support/browser';
import { listen } from '../support/http';
import { testPolicy } from '../support/policies';
import { ROOT } from '../support/processes';

const [OLD, NEW] = ['tu7Rnip!kiln', 'ka4Zore#mint'];
const APPLY = { name: 'Add the characters for me' };

const input = (name, label, more = '') =>
  `<div class="field"><label for="${name}">${label}</label><input id="${name}" name="${name}" type="password" ${more}></div>`;
const PASSWORD = input('password', 'New password');
const CURRENT = input('current_password', 'Current password', 'autocomplete="current-password"');

const SCRIPT = `
  import { attachPasswordField } from '/field.min.js';
  const config = await (await fetch('/config')).json();
  const form = document.forms[0];
  Object.assign(window, { config, attachPasswordField, before: form.cloneNode(true) });
  window.field = attachPasswordField(form.password, config);
  form.onsubmit = async (event) => {
    event.preventDefault();
    const reply = await fetch('/', { method: 'POST', body: new URLSearchParams(new FormData(form)) });
    if (reply.ok) document.querySelector('h1').textContent = 'Saved';
    else field.showErrors((await reply.json()).errors);
  };`;

/** A change form under a strict CSP. An unchanged topology needs three insertions. */
async function visit({
  inputs = CURRENT + PASSWORD,
  dir = 'ltr',
  policy: more = {},
  helper = {},
  ...options
} = {}) {
  const policy = testPolicy({ ...presets.recommended, minLevDist: 3, ...more });
  const saved = [];
  const app = express()
    .use((_req, res, next) => res.set('Content-Security-Policy', "default-src 'self'") && next())
    .use(express.static(join(ROOT, 'dist')), express.static(join(ROOT, 'examples/public')))
    .get('/page.js', (_req, res) => res.type('js').send(SCRIPT))
    .get('/config', (req, res) =>
      res.json(policy.fieldConfig(req.get('Accept-Language'), { change: true })),
    )
    .get('/', (_req, res) =>
      res.send(`<!doctype html><html lang="en" dir="${dir}"><title>Change</title>
        <link rel="stylesheet" href="/style.css"><link rel="stylesheet" href="/field.css">
        <script type="module" src="/page.js"></script>
        <main><h1>Change your password</h1><form>${inputs}<button>Save</button></form></main>`),
    )
    .post(
      '/',
      express.urlencoded(),
      policy.change({ verifyCurrent: false, ...helper }),
      (req, res) => {
        saved.push(req.body.password);
        res.end();
      },
    );
  const { page, problems } = await openPage((await listen(app)).url, options);
  await page.goto('/');
  await page.locator('.password-field-panel').waitFor();
  const password = page.locator('#password');
  const submit = () => page.locator('form > button').click();
  return {
    page,
    problems,
    saved,
    password,
    submit,
    async beRefused() {
      await page.locator('#current_password').fill(OLD);
      await password.fill(NEW);
      await submit();
      await gaps(page).first().waitFor();
    },
    async getIn() {
      await submit();
      await page.getByRole('heading', { name: 'Saved' }).waitFor();
    },
    /** For a hint at chosen places, where the server's are random. */
    async hintAt(value, ...edits) {
      await password.fill(value);
      const hint = { message: 'Add these.', edits: edits.map(([at, insert]) => ({ at, insert })) };
      await page.evaluate(
        (hint) =>
          window.field.showErrors([{ code: 'topology', message: 'Too common a pattern.', hint }]),
        hint,
      );
    },
  };
}

const text = (page, part) => page.locator(`.password-field-${part}`).textContent();
const additions = (page) => page.locator('.password-field-added').allTextContents();

test('a hint of three insertions is followed by the button, from the keyboard', async () => {
  const { page, problems, saved, password, beRefused, getIn } = await visit();
  await beRefused();
  expect(await gaps(page).count()).toBe(3);
  expect(await text(page, 'note')).toContain('shows your password');
  await page.evaluate(() => {
    window.heard = [];
    for (const type of ['input', 'change'])
      document.addEventListener(type, () => window.heard.push(type));
  });

  for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
  const mended = await password.inputValue();
  expect(await page.evaluate(() => [window.heard, document.activeElement.type])).toEqual([
    ['input', 'change'],
    'text',
  ]);
  expect(await text(page, 'copy')).toBe(mended);
  expect(await additions(page)).toHaveLength(3);
  expect(await text(page, 'alert')).toBe('');

  await getIn();
  expect([saved, await password.getAttribute('type'), problems]).toEqual([
    [mended],
    'password',
    [],
  ]);
});

test('a hint of three insertions is followed by typing, in a masked input', async () => {
  const { page, saved, password, beRefused, getIn } = await visit();
  await beRefused();
  for (const left of [3, 2, 1]) {
    expect(await gaps(page).count()).toBe(left);
    expect(await text(page, 'status')).toContain(`${left} to go`);
    expect((await states(page)).topo_dist).toBe('unmet');
    await typeAtFirstGap(page);
  }
  expect([await text(page, 'copy'), await text(page, 'alert')]).toEqual(['•'.repeat(15), '']);
  expect((await states(page)).topo_dist).toBe('met');
  await getIn();
  expect(saved).toEqual([await password.inputValue()]);
});

test('the marks go when the typing leaves the hint, and no old password stays', async () => {
  const { page, password, hintAt } = await visit();
  const refuse = () => hintAt('Gravelpond2026', [3, 'd'], [6, 's']);
  await refuse();
  await page.keyboard.type('x');
  expect([await gaps(page).count(), await text(page, 'alert')]).toEqual([0, '']);
  await page.keyboard.press('Backspace');
  await gaps(page).last().click();
  await page.keyboard.type('%');
  expect([await password.inputValue(), await gaps(page).count()]).toEqual(['Gravel%pond2026', 1]);

  await password.fill('');
  await page.getByRole('button', { name: 'Show password' }).click();
  expect(await page.content()).not.toContain('pond');

  await refuse();
  expect(await page.content()).toContain('pond');
  await page.evaluate(() => document.forms[0].reset());
  expect(await page.content()).not.toContain('pond');
});

test('a hint for a password that has changed since it was sent is not shown', async () => {
  const { page, password, submit } = await visit();
  await page.route('/', async (route) => {
    await password.fill('something else entirely');
    await route.continue();
  });
  await page.locator('#current_password').fill(OLD);
  await password.fill(NEW);
  await submit();
  await page.locator('.password-field-error').waitFor();
  expect([await gaps(page).count(), (await states(page)).topo_dist]).toEqual([0, 'met']);
});

test('a refusal is crossed in the list until what it rests on changes', async () => {
  const inputs =
    '<label>Name <input name="name" value="Quorvath Imbrel"></label>' + CURRENT + PASSWORD;
  const { page, password, submit } = await visit({ inputs });
  await page.locator('#current_password').fill(OLD);
  await password.fill('Quorvath Imbrel!');
  expect((await states(page)).context).toBe('later');
  await submit();
  await page.locator('[data-code=context][data-state=unmet]').waitFor();
  await page.getByLabel('Name').fill('Q');
  expect((await states(page)).context).toBe('later');
});

test('the button mends a confirmation too, and never the current password', async () => {
  const inputs = CURRENT + PASSWORD + input('again', 'Again', 'autocomplete="new-password"');
  const { page, password, submit, getIn } = await visit({
    inputs,
    policy: { rules: [] },
    helper: { confirmField: 'again' },
  });
  for (const id of ['current_password', 'password', 'again'])
    await page.locator(`#${id}`).fill(OLD);
  await submit();
  await page.getByRole('button', APPLY).click();
  expect(await page.locator('#again').inputValue()).toBe(await password.inputValue());
  expect(await page.locator('#current_password').inputValue()).toBe(OLD);
  await getIn();
});

test.each([
  ['light', {}],
  ['dark', { colorScheme: 'dark' }],
  ['narrow-french', { viewport: { width: 320, height: 600 }, locale: 'fr' }],
  ['right-to-left', { dir: 'rtl' }],
])('axe-core finds nothing in any state: %s', async (name, options) => {
  const { page, password, beRefused, hintAt } = await visit(options);
  const click = (part) => page.locator(`.password-field-${part}`).click();
  const steps = {
    empty: () => {},
    typing: () => password.fill('owl'),
    pasted: () => password.fill('tu7Rnip\u200b!kiln'),
    refused: beRefused,
    begun: () => typeAtFirstGap(page),
    shown: () => click('toggle'),
    added: () => click('apply'),
    long: () => hintAt('W'.repeat(100), [50, 'd']),
  };
  for (const [state, step] of Object.entries(steps)) {
    await step();
    await shoot(page, `${name}-${state}`);
    expect([state, await violations(page)]).toEqual([state, []]);
  }
});

/** Where the first mark is drawn: the middles of the character before it, itself, and the one after. */
const middles = (page) =>
  gaps(page)
    .first()
    .evaluate((gap) => {
      const texts = [...gap.parentNode.childNodes].flatMap((node) =>
        node === gap
          ? [gap]
          : [...node.data.matchAll(/[^\u200e\u200f]/gu)].map(({ 0: character, index }) => {
              const range = new Range();
              range.setStart(node, index);
              range.setEnd(node, index + character.length);
              return range;
            }),
      );
      const at = texts.indexOf(gap);
      return texts
        .slice(at - 1, at + 2)
        .map((part) => part.getBoundingClientRect())
        .map(({ x, width }) => x + width / 2);
    });

test('in right-to-left, decomposed and emoji text a mark is between the right characters', async () => {
  const { page, password, hintAt } = await visit();
  await page.getByRole('button', { name: 'Show password' }).click();
  const cases = [
    ['hebrew', 'שלוםעולם2026', 2, 'שלA–Zוםעולם2026', -1],
    ['hebrew-digits', 'שלוםעולם2026', 10, 'שלוםעולם20A–Z26', 1],
    ['hebrew-last', 'mossשלום', 8, 'mossשלוםA–Z', -1],
    ['arabic', 'مرحبابكم2026', 5, 'مرحباA–Zبكم2026', -1],
    ['decomposed', 're\u0301sume\u0301pond26', 3, 're\u0301sA–Zume\u0301pond26', 1],
    ['emoji', '👩‍👧pond🦉2026', 8, '👩‍👧pond🦉A–Z2026', 1],
  ];
  for (const [name, value, at, copy, direction] of cases) {
    await hintAt(value, [at, 'u']);
    await shoot(page, `script-${name}`);
    expect((await text(page, 'copy')).replace(/[\u200e\u200f]/g, '')).toBe(copy);
    const places = await middles(page);
    expect([name, places]).toEqual([name, places.toSorted((a, b) => (a - b) * direction)]);
    await page.getByRole('button', APPLY).click();
    expect(await password.inputValue()).toBe(copy.replace('A–Z', (await additions(page))[0]));
  }
});

test('the input suits a password manager, and destroy() leaves it as it was', async () => {
  const inputs = `<p id="help">Help</p><label>Password <input id="password" name="password" type="password"
    maxlength="10" autocomplete="off" aria-describedby="help"></label>`;
  const { page, password, hintAt } = await visit({ inputs });
  await password.focus();
  await page.keyboard.insertText('moss under the third bridge');
  expect(await password.inputValue()).toBe('moss under the third bridge');
  expect(await password.getAttribute('autocomplete')).toBe('new-password');
  expect(await password.getAttribute('passwordrules')).toContain('minlength: 16;');
  expect(await password.getAttribute('aria-describedby')).toMatch(/^help \S/);
  expect(await page.getByLabel('Password', { exact: true }).count()).toBe(1);

  await hintAt('Gravelpond2026', [3, 'd']);
  await page.getByRole('button', APPLY).click();
  await page.evaluate(() => window.field.destroy());
  await password.fill('owl');
  await page.evaluate(() => window.field.showErrors([{ code: 'late', message: 'Late.' }]));
  expect(await page.evaluate(() => document.forms[0].isEqualNode(window.before))).toBe(true);
});

test('two fields keep apart, and text stays text', async () => {
  const markup = '<img src=x> <b>';
  const inputs = PASSWORD + input('second', 'Second');
  const { page, password, problems } = await visit({
    inputs,
    policy: { messages: { 'describe.too_long': markup } },
  });
  const [first, second] = await page.locator('.field').all();
  for (const one of [password, page.locator('#second')]) await one.fill(markup);
  await page.evaluate((message) => {
    const element = Object.assign(document.getElementById('second'), { name: 'user[pin]' });
    const hint = { message, edits: [{ at: 0, insert: 'd' }] };
    const errors = [
      { field: 'user.pin', code: 'topology', message, hint },
      { field: null, code: 'x', message },
    ];
    for (const field of [window.field, window.attachPasswordField(element, window.config)])
      field.showErrors(errors);
  }, markup);
  expect(await page.locator('.password-field-alert').allTextContents()).toEqual([
    '',
    markup + markup,
  ]);
  expect([(await states(first)).topology, (await states(second)).topology]).toEqual([
    'met',
    'unmet',
  ]);

  await second.getByRole('button', APPLY).click();
  expect(await text(second, 'copy')).toMatch(/^\d<img src=x> <b>$/);
  expect([await password.inputValue(), await password.getAttribute('type')]).toEqual([
    markup,
    'password',
  ]);
  expect([await page.locator('img, b').count(), await violations(page), problems]).toEqual([
    0,
    [],
    [],
  ]);
});

test('a rule may load late, and one that throws leaves its line to the server', async () => {
  const { page, password, problems } = await visit();
  await password.fill('Liverpool2026!');
  await page.evaluate(`
    const broken = { code: 'context', check() { throw new Error('Broken'); } };
    const common = new Promise((resolve) => (window.load = resolve))
      .then(() => import('/common.min.js')).then(({ notCommon }) => notCommon());
    attachPasswordField(password, config, { rules: [broken, common] });`);
  expect(await states(page)).toMatchObject({ too_short: 'met', common: 'later', context: 'later' });
  await page.evaluate('load()');
  await page.locator('[data-code=common][data-state=unmet]').waitFor();
  expect([await page.locator('.password-field-panel').count(), problems[0]]).toEqual([1, 'Broken']);
});

test('a mistake in the call says what is wrong', async () => {
  const { page } = await visit();
  const errorOf = (call) => page.evaluate(`try { ${call} } catch (error) { error.message }`);
  expect(await errorOf('attachPasswordField(null, config)')).toContain(
    'the input must be an <input>',
  );
  expect(await errorOf('attachPasswordField(password, JSON.stringify(config))')).toContain(
    'fieldConfig()',
  );
  expect(await errorOf('attachPasswordField(password, config, { rule: [] })')).toContain(
    '"rules"?',
  );
  expect(await errorOf('field.showErrors({ errors: [] })')).toContain('must be an array');
});
