import express from 'express';
import { AGAIN, CURRENT, input, NAME, NEW, OLD, PASSWORD, visitForm } from './form';
import { inEachBrowser, part } from './tab';

const [GAP, APPLY, TOGGLE] = ['gap', 'apply', 'toggle'].map(part);

inEachBrowser((open) => {
  const visit = (options) => visitForm(open, options);

  test('a hint of three insertions is followed by the button, from the keyboard', async () => {
    const { page, problems, saved, beRefused, getIn, count, text, value, read, run } =
      await visit();
    await beRefused();
    expect(await count(GAP)).toBe(3);
    expect(await text(part('note'))).toContain('shows your password');
    await run(() => {
      window.heard = [];
      for (const type of ['input', 'change'])
        document.addEventListener(type, () => window.heard.push(type));
    });

    for (const key of ['Tab', 'Tab', 'Enter']) await page.keyboard.press(key);
    const mended = await value();
    expect(await run(() => [window.heard, document.activeElement.type])).toEqual([
      ['input', 'change'],
      'text',
    ]);
    expect(await text(part('copy'))).toBe(mended);
    expect(await count(part('added'))).toBe(3);
    expect(await text(part('alert'))).toBe('');

    await getIn();
    expect([saved, await read('#password', 'type'), problems]).toEqual([[mended], 'password', []]);
  });

  test('a hint of three insertions is followed by typing, in a masked input', async () => {
    const { saved, beRefused, getIn, count, text, value, states, typeAtFirstGap } = await visit();
    await beRefused();
    for (const left of [3, 2, 1]) {
      expect(await count(GAP)).toBe(left);
      expect(await text(part('status'))).toContain(`${left} to go`);
      expect((await states()).topo_dist).toBe('unmet');
      await typeAtFirstGap();
    }
    expect([await text(part('copy')), await text(part('alert'))]).toEqual(['•'.repeat(15), '']);
    expect((await states()).topo_dist).toBe('met');
    await getIn();
    expect(saved).toEqual([await value()]);
  });

  test('the marks go when the typing leaves the hint, and no old password stays', async () => {
    const { page, hintAt, type, click, count, text, value, run } = await visit();
    const refuse = () => hintAt('Gravelpond2026', [3, 'd'], [6, 's']);
    await refuse();
    await page.keyboard.type('x');
    expect([await count(GAP), await text(part('alert'))]).toEqual([0, '']);
    await page.keyboard.press('Backspace');
    await click(`${GAP}:last-of-type`);
    await page.keyboard.type('%');
    expect([await value(), await count(GAP)]).toEqual(['Gravel%pond2026', 1]);

    await type('');
    await click(TOGGLE);
    expect(await page.content()).not.toContain('pond');

    await refuse();
    expect(await page.content()).toContain('pond');
    await run(() => document.forms[0].reset());
    expect(await page.content()).not.toContain('pond');
  });

  test('a hint for a password that has changed since it was sent is not shown', async () => {
    const routes = express.Router().post('/', async (_req, _res, next) => {
      await type('something else entirely');
      next();
    });
    const { type, fill, submit, waitFor, count, states } = await visit({ routes });
    await fill('#current_password', OLD);
    await type(NEW);
    await submit();
    await waitFor(part('error'));
    expect([await count(GAP), (await states()).topo_dist]).toEqual([0, 'met']);
  });

  test('the button mends a confirmation too, and never the current password', async () => {
    const { fill, submit, waitFor, click, value, getIn } = await visit({
      inputs: CURRENT + PASSWORD + AGAIN,
      policy: { rules: [] },
      helper: { confirmField: 'again' },
    });
    for (const id of ['current_password', 'password', 'again']) await fill(`#${id}`, OLD);
    await submit();
    await waitFor(GAP);
    await click(APPLY);
    expect(await value('#again')).toBe(await value());
    expect(await value('#current_password')).toBe(OLD);
    await getIn();
  });

  test.each([0, 1])(
    'Ctrl+Z after the button and %i toggles never touches another input',
    async (toggles) => {
      const { page, hintAt, click, value } = await visit({ inputs: NAME + PASSWORD });
      async function undo() {
        await page.keyboard.down('Control');
        await page.keyboard.press('z');
        await page.keyboard.up('Control');
      }
      await page.type('#name', 'Thandeka');
      await hintAt('Gravelpond2026', [3, 'd']);
      await click(APPLY);
      if (toggles) await click(TOGGLE).then(() => page.focus('#password'));
      await undo();
      if (!toggles) expect(await value()).toBe('Gravelpond2026');
      for (let again = 0; again < 3; again++) await undo();
      expect(await value('#name')).toBe('Thandeka');
    },
  );

  test('in right-to-left, decomposed and emoji text a mark is between the right characters', async () => {
    const { page, hintAt, click, text, value, shoot } = await visit();
    await click(TOGGLE);
    const cases = [
      ['hebrew', 'שלוםעולם2026', 2, 'שלA–Zוםעולם2026', -1],
      ['hebrew-digits', 'שלוםעולם2026', 10, 'שלוםעולם20A–Z26', 1],
      ['hebrew-last', 'mossשלום', 8, 'mossשלוםA–Z', -1],
      ['arabic', 'مرحبابكم2026', 5, 'مرحباA–Zبكم2026', -1],
      ['decomposed', 're\u0301sume\u0301pond26', 3, 're\u0301sA–Zume\u0301pond26', 1],
      ['emoji', '👩‍👧pond🦉2026', 8, '👩‍👧pond🦉A–Z2026', 1],
    ];
    for (const [name, password, at, copy, direction] of cases) {
      await hintAt(password, [at, 'u']);
      await shoot(`script-${name}`);
      expect((await text(part('copy'))).replace(/[\u200e\u200f]/g, '')).toBe(copy);
      const places = await page.$eval(GAP, middlesAround);
      expect([name, places]).toEqual([name, places.toSorted((a, b) => (a - b) * direction)]);
      await click(APPLY);
      expect(await value()).toBe(copy.replace('A–Z', await text(part('added'))));
    }
  });

  test('two fields keep apart, and text stays text', async () => {
    const markup = '<img src=x> <b>';
    const tab = await visit({
      inputs: PASSWORD + input('second', 'Second'),
      policy: { messages: { 'describe.too_short': markup } },
    });
    const [first, second] = ['.field:first-child', '.field:nth-child(2)'];
    for (const id of ['#password', '#second']) await tab.fill(id, markup);
    await tab.run((message) => {
      const element = Object.assign(document.getElementById('second'), { name: 'user[pin]' });
      const hint = { message, edits: [{ at: 0, insert: 'd' }] };
      const errors = [
        { field: 'user.pin', code: 'topology', message, hint },
        { field: null, code: 'x', message },
      ];
      for (const field of [window.field, window.attachPasswordField(element, window.config)])
        field.showErrors(errors);
    }, markup);
    expect(await tab.texts(part('alert'))).toEqual(['', markup + markup]);
    expect(await tab.text(part('line'))).toContain(markup);
    expect((await tab.states(first)).topology).toBe('met');
    expect((await tab.states(second)).topology).toBe('unmet');

    await tab.click(`${second} ${APPLY}`);
    expect(await tab.text(`${second} ${part('copy')}`)).toMatch(/^\d<img src=x> <b>$/);
    expect([await tab.value(), await tab.read('#password', 'type')]).toEqual([markup, 'password']);
    expect([await tab.count('img, b'), await tab.violations(), tab.problems]).toEqual([0, [], []]);
  });
});

/** Where a mark is drawn: the middles of the character before it, itself, and the one after. */
function middlesAround(gap) {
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
    .map((piece) => piece.getBoundingClientRect())
    .map(({ x, width }) => x + width / 2);
}
