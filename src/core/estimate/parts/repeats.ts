import type { Finder, Offer } from '../search';

/** Tuned: the price of saying that a copy comes next. Its source and its length are added. */
const OPENING = 4;

const FARTHEST_BACK = 64;

/**
 * Whether a copy reaches back four units before this place, so that it has been offered from
 * there. Offering it again at each place would take quadratic time on a long run.
 */
function beganEarlier(text: string, start: number, source: string, from: number): boolean {
  for (let back = 1; back <= 4; back++) {
    if (text.charCodeAt(start - back) !== source.charCodeAt(from - back)) return false;
  }
  return true;
}

/** Offers each beginning of the text at `start` that equals the text at `from`, read in `direction`. */
function offerCopies(text: string, start: number, from: number, direction: 1 | -1, offer: Offer) {
  // The likeliest sources are the character before, and the beginning.
  const source = from === 0 ? 0 : Math.log2(start - from);
  for (let size = 1; start + size <= text.length; size++) {
    if (text[start + size - 1] !== text[from + direction * (size - 1)]) return;
    // A character or two from farther back is chance.
    if (size >= Math.min(3, start - from)) offer(start + size, OPENING + source + Math.log2(size));
  }
}

/** A copy of earlier text, which may overlap it (`qqqq`, `abcabcabc`) or mirror it (`abccba`). */
export const repeat: Finder = {
  kind: 'repeat',
  find({ text }, start, offer) {
    const unit = text.charCodeAt(start);
    for (let from = Math.max(0, start - FARTHEST_BACK); from < start; from++) {
      if (text.charCodeAt(from) !== unit || beganEarlier(text, start, text, from)) continue;
      offerCopies(text, start, from, 1, offer);
      if (from >= start - 2) offerCopies(text, start, from, -1, offer);
    }
  },
};

// Shorter stretches of one password turn up in another by chance.
const SHORTEST_STRETCH = 4;

const MOST_PLACES = 4;

/** Any stretch of another folded text, such as the old password. */
export const stretchOf = (known: string): Finder => ({
  kind: 'repeat',
  find({ text }, start, offer) {
    const head = text.slice(start, start + SHORTEST_STRETCH);
    if (head.length < SHORTEST_STRETCH) return;
    let from = -1;
    for (let places = 0; places < MOST_PLACES; places++) {
      from = known.indexOf(head, from + 1);
      if (from < 0) return;
      if (beganEarlier(text, start, known, from)) continue;
      for (let size = SHORTEST_STRETCH; start + size <= text.length; size++) {
        if (text[start + size - 1] !== known[from + size - 1]) break;
        offer(start + size, OPENING + Math.log2(known.length) + Math.log2(size));
      }
    }
  },
});
