// A download that stopped half way leaves a valid, sorted, short file, and nothing in it says so.
// But hashes are spread evenly, so the number of rows tells how far apart neighbours should be.

// In a complete list, a stretch where this many rows are expected is empty once in 160,000 times.
const SUSPICIOUS_ROWS = 12;

/** Where a hash lies among all hashes, from 0 to 1. */
const positionOf = (hash: string): number => parseInt(hash.slice(0, 12), 16) / 16 ** 12;

/**
 * Whether rows must be missing between two neighbours in a list of about this many rows.
 * `undefined` stands for the start or the end of the list.
 */
export function rowsAreMissing(
  below: string | undefined,
  above: string | undefined,
  rows: number,
): boolean {
  const expected = rows * ((above ? positionOf(above) : 1) - (below ? positionOf(below) : 0));
  // Among many inner gaps, the widest is wider by the logarithm of their number.
  return expected > SUSPICIOUS_ROWS + (below && above ? Math.log(rows) : 0);
}
