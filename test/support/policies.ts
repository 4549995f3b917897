import { setTimeout as sleep } from 'node:timers/promises';
import { passwordPolicy } from '../../src';
import { onTestEnd } from './cleanup';

export const SECRET = 'thirty-two bytes of test secret!';
export const NEW_SECRET = 'and thirty-two of a second one..';

/** A policy that is closed when the test ends, with its events in `.events`. Warnings about the
 * cap, which most tests earn, are apart in `.capWarnings`. */
export function testPolicy(options = {}) {
  const events = [];
  const capWarnings = [];
  const onEvent = (event) => (event.code.startsWith('WARN_CAP') ? capWarnings : events).push(event);
  const policy = passwordPolicy({ onEvent, ...options });
  onTestEnd(() => policy.close());
  return Object.assign(policy, { events, capWarnings, auditStore: options.auditStore });
}

export async function readyPolicy(options) {
  const policy = testPolicy(options);
  await policy.ready();
  return policy;
}

/** Waits for something that happens in the background. Jest's timeout ends a hopeless wait. */
export async function until(condition) {
  while (!(await condition())) await sleep(10);
}
