// Asking the system for each number, or even for each hint, would cost more than the search.
const pool = new Uint32Array(4096);
let left = 0;

/** A whole number below the bound. Secure, so that nobody can work out somebody else's hint. */
export function randomBelow(bound: number): number {
  if (left === 0) left = crypto.getRandomValues(pool).length;
  return Math.floor(((pool[--left] ?? 0) / 2 ** 32) * bound);
}
