import { startExample } from '../support/example';
import { inEachBrowser, part } from './tab';

const email = 'you@example.test';
// The first follows a banned pattern and is otherwise sound, so it earns a hint.
const [PATTERNED, GOOD] = ['Quiltbarge2026', 'tu7Rnip!kiln'];
const [GAP, SUBMIT] = [part('gap'), 'form > button'];

/** Has `handle` decide on each request for that path. */
const intercept = (path, handle) => async (page) => {
  await page.setRequestInterception(true);
  page.on('request', (request) =>
    `${request.method()} ${new URL(request.url()).pathname}` === path
      ? handle(request)
      : request.continue(),
  );
};

inEachBrowser((open) => {
  async function visit(options = {}) {
    const app = await startExample();
    const tab = await open(`${app.url}/register`, options);
    const { page } = tab;
    const follow = (selector) => Promise.all([page.waitForNavigation(), tab.click(selector)]);
    return {
      ...tab,
      app,
      follow,
      goTo: (path) => page.goto(new URL(path, app.url).href),
      submit: () => tab.click(SUBMIT),
      /** Sends the form, and gives the notice on the page that comes. */
      succeed: () => follow(SUBMIT).then(() => tab.text('.notice[role=status]')),
      async enter(values) {
        for (const [id, value] of Object.entries(values)) await tab.fill(`#${id}`, value);
      },
    };
  }

  test('be refused, follow the hint, get in, change and reset', async () => {
    const tab = await visit();
    const { page, enter, submit, succeed, click, waitFor, shoot, violations, goTo } = tab;

    await enter({ email, password: PATTERNED });
    await submit();
    await waitFor(GAP);
    expect(await tab.text(`${part('alert')}[role=alert]`)).toMatch(/too common.*Add /);
    expect(await page.content()).not.toContain('Quilt');
    expect(await tab.run(() => document.activeElement.ariaInvalid)).toBe('true');
    await click(part('toggle'));
    expect(await tab.read('#password', 'type')).toBe('text');
    await shoot('example-hint');
    expect(await violations()).toEqual([]);
    await click(part('apply'));
    const first = await tab.value();
    expect(await succeed()).toBe('Your account is ready.');

    await goTo('/.well-known/change-password');
    await enter({ current_password: 'not the one', password: 'Vorquathzimb41' });
    await submit();
    await waitFor(part('error'));
    expect(await tab.text(part('error'))).toBe('The current password is not correct.');
    await enter({ current_password: first });
    await submit();
    await waitFor(GAP);
    await shoot('example-change');
    expect(await violations()).toEqual([]);
    await tab.typeAtEveryGap();
    expect(await succeed()).toBe('Your new password is saved.');

    await tab.follow(SUBMIT);
    await tab.follow('a[href="/forgot"]');
    await enter({ email });
    expect(await succeed()).toContain('reset link');
    await goTo(await tab.app.printed(/(http\S+token=\w+)/));
    await waitFor(part('suggest'));
    await click(part('suggest'));
    const last = await tab.value();
    expect(await succeed()).toBe('Your new password is saved.');

    await goTo('/login');
    await enter({ email, password: last });
    expect(await violations()).toEqual([]);
    expect([await succeed(), tab.problems]).toEqual(['You are signed in.', []]);
  });

  test('the requirements are ticked as the person types, and nothing is sent', async () => {
    const { page, enter, states, waitFor, run, read, shoot, count } = await visit();
    await waitFor('#advice [role=meter]');
    await page.waitForNetworkIdle();
    const requests = [];
    page.on('request', (request) => requests.push(new URL(request.url()).pathname));

    await enter({ password: PATTERNED, name: 'Quiltbarge' });
    expect(await states()).toMatchObject({ too_short: 'met', topology: 'unmet', context: 'unmet' });
    await enter({ password: 'Liverpool2026!' });
    expect([(await states()).common, await count('input.good')]).toEqual(['unmet', 0]);
    await enter({ password: GOOD });
    expect(await states()).toMatchObject({ too_short: 'met', topology: 'later', common: 'met' });
    expect(await read('#password', 'className')).toBe('good');
    await shoot('example-typing');

    // The field's only timer is the one that fills this.
    await waitFor(`${part('news')}:not(:empty)`);
    await run(() => fetch('/last').then(() => {}));
    expect(requests).toEqual(['/last']);
  });

  test('the button is busy while the form is on its way, and a second click sends nothing', async () => {
    const held = [];
    const { page, enter, waitFor, text, violations } = await visit({
      prepare: intercept('POST /register', (request) => held.push(request)),
    });
    await enter({ email, password: GOOD });
    await waitFor('[role=meter]');
    await page.click(SUBMIT, { count: 2 });
    await waitFor(`${SUBMIT}[aria-disabled=true]`);
    expect([await text(SUBMIT), await violations()]).toEqual(['Sending…', []]);
    expect(held).toHaveLength(1);
    await Promise.all([page.waitForNavigation(), held[0].continue()]);
    expect(await text('.notice')).toBe('Your account is ready.');
  });

  test('without its script the hint is in words, the password is not sent back, and a name stays text', async () => {
    const { page, enter, follow, text, value, waitFor, shoot } = await visit({
      prepare: intercept('GET /form.js', (request) => request.abort()),
    });
    const name = '"><img src=x> <b>';
    await enter({ name, email, password: PATTERNED });
    await follow(SUBMIT);
    expect(await text('#password-errors')).toContain('Add ');
    await shoot('example-no-javascript');
    expect(await page.content()).not.toContain('Quiltbarge');
    expect(await value('#name')).toBe(name);

    await enter({ password: GOOD });
    await page.click(SUBMIT, { count: 2, delay: 40 });
    await waitFor('.notice');
    expect(await text('h1')).toBe(`Hello, ${name}`);
  });
});
