import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { passwordPolicy, presets, rejectInvalid } from '../../src';
import { serve } from '../support/http';

const CHANNEL = 'express-password-topology:check';
const GOOD = 'moss under the third bridge';
const policy = passwordPolicy(presets.recommended);

let heard;
const listen = (message) => heard.push(message);
beforeEach(() => {
  heard = [];
  subscribe(CHANNEL, listen);
});
afterEach(() => unsubscribe(CHANNEL, listen));

const outcome = (...codes) => ({ ok: codes.length === 0, codes, durationMs: expect.any(Number) });

test.each(['check', 'admit', 'review'])(
  '%s() publishes each outcome, and nothing else',
  async (name) => {
    await policy[name](GOOD);
    await policy[name]('Liverpool2026!');
    expect(heard).toEqual([outcome(), outcome('topology', 'common')]);
  },
);

test.each([
  ['register()', () => [policy.register()]],
  ['change()', () => [policy.change({ verifyCurrent: () => true })]],
  ['a chain', () => [policy.password(), rejectInvalid()]],
  [
    'rule strings',
    () => [policy.validate({ name: 'required|max:40', password: 'required|password' })],
  ],
])('%s publishes once for a request', async (_, middleware) => {
  const { url } = await serve(middleware());
  const body = JSON.stringify({ name: 'Tavi', password: GOOD, current_password: 'tu7Rnip!kiln' });
  await fetch(url, { method: 'POST', headers: { 'content-type': 'application/json' }, body });
  expect(heard).toEqual([outcome()]);
});
