import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { onTestEnd } from './cleanup';

export const ROOT = join(__dirname, '../..');

export async function stop(child, signal = 'SIGKILL') {
  if (child.exitCode !== null || child.signalCode !== null) return;
  child.kill(signal);
  await once(child, 'exit');
}

export const nextMessage = (child) =>
  new Promise((resolve, reject) => {
    child.once('message', resolve).once('exit', (code) => reject(new Error(`Exit ${code}`)));
  });

/** Runs a script of test/fixtures on the built package, and waits for its first message. */
export async function startFixture(name, settings) {
  const child = fork(join(ROOT, 'test/fixtures', name), [JSON.stringify(settings)]);
  onTestEnd(() => stop(child));
  return { child, greeting: await nextMessage(child) };
}
