import { EDGE, NO_BITS, signOf, SIGNS, tripleIndex } from '../src/common/language';

/** How many sightings the letter pairs count for, where a triple is seldom seen or never. */
const PRIOR = 20;

/** Even the oddest letter costs no more, so that one slip does not hide a word. */
const MOST_BITS = 10;

const sum = (counts: Float64Array): number => counts.reduce((total, count) => total + count);

/** The price of each letter after each two, counted in folded words. */
export function countTriples(words: Iterable<string>): string {
  const triples = new Float64Array(SIGNS ** 3);
  const pairs = new Float64Array(SIGNS ** 2).fill(0.5);
  for (const letters of [...words].flatMap((word) => word.match(/[A-Z]{3,}/g) ?? [])) {
    let [first, second] = [EDGE, EDGE];
    for (const next of [...Array.from(letters, (one) => signOf(one.charCodeAt(0))), EDGE]) {
      (triples[tripleIndex(first, second, next)] as number)++;
      (pairs[tripleIndex(0, second, next)] as number)++;
      [first, second] = [second, next];
    }
  }

  const rowOf = (table: Float64Array, row: number): Float64Array =>
    table.subarray(row * SIGNS, (row + 1) * SIGNS);
  let table = '';
  for (let row = 0; row < SIGNS ** 2; row++) {
    const [afterTwo, afterOne] = [rowOf(triples, row), rowOf(pairs, row % SIGNS)];
    for (const [next, count] of afterTwo.entries()) {
      const expected = (PRIOR * (afterOne[next] ?? 0)) / sum(afterOne);
      const bits = Math.min(MOST_BITS, -Math.log2((count + expected) / (sum(afterTwo) + PRIOR)));
      table += String.fromCharCode(NO_BITS + Math.round(bits));
    }
  }
  return table;
}
