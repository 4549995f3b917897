import { LONGEST_PART, type Finder } from '../search';
import { capitalsBits } from './capitals';

const { abs, log2, max, min } = Math;

/** Tuned: the price of saying that a sequence comes next, and by which step. */
const OPENING = 4;

/** One of 10 digits or 26 letters, where most sequences begin at 1 or A. */
const FIRST = { usual: 1.5, other: 5 };

const LONGEST_STEP = 2;
const LONGEST_GROUP = 4;

/** A group of characters that keeps taking the same small step: `abcd`, `2468`, `a1b2c3`, `112233`. */
export const sequence: Finder = {
  kind: 'sequence',
  find(reading, start, offer) {
    const { typed } = reading;
    const last = min(typed.length, start + LONGEST_PART);
    const stepTo = (at: number, group: number): number =>
      typed.charCodeAt(at) - typed.charCodeAt(at - group);

    let bits = OPENING;
    for (let group = 1; group <= LONGEST_GROUP && start + group < last; group++) {
      const first = typed[start + group - 1];
      bits += first === '1' || first === 'a' ? FIRST.usual : FIRST.other;
      const step = stepTo(start + group, group);
      if (step === 0 || abs(step) > LONGEST_STEP) continue;

      // Anything shorter turns up in random text.
      const shortest = max(4, 3 * group);
      for (let end = start + group + 2; end <= last && stepTo(end - 1, group) === step; end++) {
        if (end - start < shortest) continue;
        offer(end, bits + log2(end - start) + capitalsBits(reading, start, end));
      }
    }
  },
};
