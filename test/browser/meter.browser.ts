import express from 'express';
import { defineRule, estimatePassword, notCommon, notContextual, numbers } from '../../src';
import { AGAIN, CURRENT, NAME, OLD, PASSWORD, visitForm, WITH_ESTIMATOR } from './form';
import { inEachBrowser, part } from './tab';

const [METER, REASON, SUGGEST] = ['[role=meter]', part('reason'), part('suggest')];

inEachBrowser((open) => {
  async function visit(options = {}) {
    const tab = await visitForm(open, {
      inputs: NAME + PASSWORD,
      attach: WITH_ESTIMATOR,
      ...options,
    });
    const meter = () => tab.page.$eval(METER, (one) => [+one.ariaValueNow, +one.ariaValueMax]);
    const isFull = async () => new Set(await meter()).size === 1;
    return { ...tab, meter, isFull };
  }

  test('the meter is full where the server’s bar is, and onChange has the bits', async () => {
    const { type, meter, run, getIn } = await visit({
      policy: { rules: [notCommon({ minBits: 80 })] },
    });
    expect(await meter()).toEqual([0, 80]);
    await type(OLD);
    const { bits } = estimatePassword(OLD);
    expect(await meter()).toEqual([expect.closeTo(bits), 80]);
    expect(await run('changes.at(-1)')).toEqual({ ok: false, bits: expect.closeTo(bits) });
    await type('xK9#mQ2$vLp7 zR4w');
    expect([await meter(), await run('changes.at(-1).ok')]).toEqual([[80, 80], true]);
    await getIn();
  });

  test('a short password fills it at its lower bar, but only once it is long enough', async () => {
    const { type, isFull, getIn } = await visit({ policy: { minLength: 8, mode: 'monitor' } });
    await type('q');
    expect(await isFull()).toBe(false);
    await type('qzxvkjwp');
    expect([estimatePassword('qzxvkjwp').bits < 55, await isFull()]).toEqual([true, true]);
    await getIn();
  });

  test('the reason names the weakest parts, and never quotes them', async () => {
    const { type, fill, text, isFull } = await visit({
      inputs: NAME + CURRENT + PASSWORD,
      policy: { rules: [notCommon(), notContextual({ words: ['Zyxquorvath'] })] },
    });
    await fill('#name', 'Thandeka Ndlovu');
    const reasons = {
      'Liverpool2026!': 'It has a common word and a year, which attackers try first.',
      'summer coffee': 'common words',
      mnopqrstuvw: 'a simple sequence',
      'xcvbnm,./': 'a keyboard pattern',
      qz7qz7qz7qz7qz7: 'repeated text',
      qz7: 'more characters',
      'Thandeka Ndlovu sunshine': 'your details',
      'Zyxquorvath 2026': 'this site’s name',
    };
    for (const [password, words] of Object.entries(reasons)) {
      await type(password);
      expect([password, await text(REASON)]).toEqual([password, expect.stringContaining(words)]);
      expect(await isFull()).toBe(false);
      expect(await text(part('panel'))).not.toContain(password);
    }
    await type(OLD);
    expect([await text(REASON), await isFull()]).toEqual(['This password is hard to guess.', true]);
  });

  test('a password that the server finds in a breach empties the meter', async () => {
    const breached = defineRule({ code: 'pwned', message: 'Breached.', check: () => false });
    const tab = await visit({ policy: { rules: [notCommon(), breached] } });
    await tab.type(OLD);
    await tab.submit();
    await tab.waitFor(part('error'));
    expect([await tab.meter(), await tab.run('changes.at(-1).ok')]).toEqual([[0, 55], false]);
  });

  test('a suggestion is shown, fills the confirmation, and gets in', async () => {
    const { fill, click, value, read, text, getIn, saved, page, problems } = await visit({
      inputs: CURRENT + PASSWORD + AGAIN,
      helper: { confirmField: 'again' },
    });
    await fill('#current_password', OLD);
    await fill('#password', 'owl');
    await click(SUGGEST);
    const first = await value();
    await click(SUGGEST);
    const second = await value();
    expect(second).toMatch(/^[a-z]+(-[a-z]+){4,}$/);
    expect(second).not.toBe(first);
    expect([await read('#password', 'type'), await text(part('copy'))]).toEqual(['text', second]);
    expect(await text(part('status'))).toContain('Save it');
    expect([await value('#again'), await value('#current_password')]).toEqual([second, OLD]);
    await getIn();
    expect([saved, problems]).toEqual([[second], []]);
    expect(await page.content()).not.toContain(second);
  });

  test.each([
    ['a digit is required', { rules: [numbers()] }],
    ['it would be too long', { maxLength: 16 }],
    ['it would be too weak', { rules: [notCommon({ minBits: 150 })] }],
  ])('there is no button where %s', async (_, policy) => {
    const { count } = await visit({ policy });
    expect([await count(METER), await count(SUGGEST)]).toEqual([1, 0]);
  });

  test.each([
    ['arrives', (next) => next(), 1, 'met'],
    ['never does', (next, res) => res.status(404).type('js').end(), 0, 'later'],
  ])('the field works while the estimator loads, and when it %s', async (_, end, meters, state) => {
    let release;
    const held = new Promise((resolve) => (release = resolve));
    const routes = express.Router().get('/common.min.js', (_req, res, next) => {
      void held.then(() => end(next, res));
    });
    const { type, states, count, run, getIn, problems } = await visit({ routes, attach: '' });
    await run(`window.loading = import('/common.min.js');
      window.field = attachPasswordField(password, config, { estimator: loading }); 0`);
    await type(OLD);
    expect(await states()).toMatchObject({ too_short: 'met', common: 'later' });
    expect([await count(METER), await count(SUGGEST)]).toEqual([0, 0]);
    release();
    await run('loading.then(() => 0, () => 0)');
    expect([await count(METER), await count(SUGGEST)]).toEqual([meters, meters]);
    expect((await states()).common).toBe(state);
    await getIn();
    expect(problems).toEqual([]);
  });
});
