import { spawn } from 'node:child_process';
import { onTestEnd } from '../support/cleanup';
import { until } from '../support/policies';
import { stop } from '../support/processes';

/** Starts a server by its command line, and waits until `url` answers. */
export async function startServer(command, url, { cwd, env = {} }) {
  const child = spawn('bash', ['-c', `exec ${command}`], { cwd, env: { ...process.env, ...env } });
  onTestEnd(() => stop(child));
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  await until(() => child.exitCode !== null || fetch(url).catch(() => false));
  if (child.exitCode !== null) throw new Error(`${command} ended: ${output}`);
  return { output: () => output, stop: () => stop(child) };
}
