// The estimate is the length, in bits, of the shortest description of a password: "a common word,
// then a year, then a symbol". Each kind of part has a finder, which says where such a part could
// end and what it would cost. This file finds the cheapest chain of parts.
//
// A price is -log2 of a probability. It is counted where the lists allow. "Tuned" marks one that
// was set by trial, with `npm run bench -- protection` as the judge.
import { reverse, type Reading } from './reading';

const { min } = Math;

export type PartKind = 'word' | 'date' | 'sequence' | 'keyboard' | 'repeat' | 'other';

/** Takes a part that runs from the place where the finder was started up to `end`. */
export type Offer = (end: number, bits: number) => void;

export interface Finder {
  readonly kind: PartKind;
  /** Offers each part that begins at `start`. It may leave out those that cost `budget` or more. */
  readonly find: (reading: Reading, start: number, offer: Offer, budget: number) => void;
}

/** A part of a description, by its units in the reading. */
export interface Span {
  readonly finder: Finder;
  readonly start: number;
  readonly end: number;
}

export interface Description {
  readonly bits: number;
  readonly spans: readonly Span[];
}

/** Most finders describe a longer stretch as several parts, which bounds the search. */
export const LONGEST_PART = 32;

const CHEAPEST_PART = 3;

/** Tuned: about one password in sixteen that is otherwise plain is written backwards. */
const REVERSAL = 4;

/**
 * The shortest description, read forwards or backwards. If none is under `limit` bits, it has
 * that many and no spans: a rule that asks only for a verdict saves most of the search.
 */
export function shortestDescription(
  reading: Reading,
  finders: readonly Finder[],
  limit: number,
): Description {
  const forwards = cheapestChain(reading, finders, limit);
  const backwards = cheapestChain(reverse(reading), finders, forwards.bits - REVERSAL);
  if (backwards.spans.length === 0) return forwards;

  const { length } = reading.text;
  const spans = backwards.spans
    .map(({ finder, start, end }) => ({ finder, start: length - end, end: length - start }))
    .reverse();
  return { bits: backwards.bits + REVERSAL, spans };
}

function cheapestChain(reading: Reading, finders: readonly Finder[], limit: number): Description {
  const { length } = reading.text;
  // By place: the fewest bits for the text before it, and the last part on that way.
  const fewest = new Array<number>(length + 1).fill(limit);
  const lastSpans = new Array<Span | undefined>(length + 1).fill(undefined);
  fewest[0] = 0;

  let start = 0;
  let finder: Finder;
  const offer: Offer = (end, bits) => {
    const total = (fewest[start] as number) + bits;
    if (total >= (fewest[end] as number)) return;
    fewest[end] = total;
    lastSpans[end] = { finder, start, end };
  };
  for (; start < length; start++) {
    const spent = fewest[start] as number;
    const budget = (fewest[length] as number) - spent;
    // Deep within a long repeat, no part could beat it. Looking would take quadratic time.
    const isWithinRepeat =
      (fewest[start + LONGEST_PART] ?? limit) < min(limit, spent + CHEAPEST_PART);
    if (budget <= 0 || isWithinRepeat) continue;
    for (finder of finders) finder.find(reading, start, offer, budget);
  }

  const spans: Span[] = [];
  for (let span = lastSpans[length]; span; span = lastSpans[span.start]) spans.push(span);
  return { bits: fewest[length] as number, spans: spans.reverse() };
}
