import type { EventListener } from '../core/events';

// An outage would otherwise write a line for every request.
const QUIET_MS = 60_000;

/** The default `onEvent`. */
export function warnOfFaults(): EventListener {
  const quietUntil = new Map<string, number>();
  return ({ code, message }) => {
    if (message === undefined || Date.now() < (quietUntil.get(code) ?? 0)) return;
    quietUntil.set(code, Date.now() + QUIET_MS);
    console.warn(`express-password-topology: ${code}: ${message}`);
  };
}
