import { UnavailableError } from '../core/errors';

export const PREFIX_LENGTH = 5;

/** A real range is about 100 kB with its padding. */
export const MAX_RANGE_BYTES = 1024 * 1024;

/** Gives how often the password with this upper-case SHA-1 was seen. It throws if it cannot tell. */
export type BreachSource = (hash: string) => Promise<number>;

export const lookupFailed = (reason: string): UnavailableError =>
  new UnavailableError('ERR_BREACH_LOOKUP_UNAVAILABLE', `The breach lookup failed: ${reason}.`);

const ROW = /^[0-9A-F]{35}:\d{1,15}$/;

/** Checks a range and gives it one form. Every prefix has rows, so an empty one is no answer. */
export function parseRange(body: string): string {
  const rows = body
    .toUpperCase()
    .split(/[\r\n]/)
    .map((row) => row.trim())
    .filter(Boolean);
  if (rows.length === 0 || !rows.every((row) => ROW.test(row))) {
    throw lookupFailed('the answer was not a range of hashes');
  }
  // Padding has a count of 0, and is dropped so that it can hide no real row.
  return rows.filter((row) => !/:0+$/.test(row)).join('\n');
}

export function countInRange(range: string, hash: string): number {
  const start = `${hash.slice(PREFIX_LENGTH)}:`;
  const at = range.indexOf(start);
  return at < 0 ? 0 : parseInt(range.slice(at + start.length), 10);
}
