/** Gives a whole number from 0 up to, but not including, the bound. */
export type Random = (bound: number) => number;

/** Secure, so that nobody can work out a hint that somebody else was given. */
export function secureRandom(): Random {
  // A call for each number would cost more than the rest of the search.
  const pool = new Uint32Array(256);
  let left = 0;
  return (bound) => {
    if (left === 0) left = crypto.getRandomValues(pool).length;
    return Math.floor(((pool[--left] ?? 0) / 2 ** 32) * bound);
  };
}
