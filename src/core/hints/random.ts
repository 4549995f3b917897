// A hint near a crowd of closed topologies draws thousands of numbers. Asking the system for each
// would take milliseconds.
const pool = new Uint32Array(4096);
let left = 0;

/** A whole number below the bound. Secure, so that nobody can work out a hint or a passphrase. */
export function randomBelow(bound: number): number {
  if (left === 0) left = crypto.getRandomValues(pool).length;
  return Math.floor(((pool[--left] ?? 0) / 2 ** 32) * bound);
}
