import { channel } from 'node:diagnostics_channel';
import type { Issue } from '../core/messages/issues';

const checks = channel('express-password-topology:check');

/** Runs a check, and tells any subscriber its outcome and its time. An outage is no outcome. */
export async function observed<Result extends { issues: readonly Issue[] }>(
  isPassword: boolean,
  check: () => Promise<Result>,
): Promise<Result> {
  if (!isPassword || !checks.hasSubscribers) return check();
  const start = performance.now();
  const result = await check();
  const codes = result.issues.map(({ code }) => code);
  checks.publish({ ok: codes.length === 0, codes, durationMs: performance.now() - start });
  return result;
}
