import type { Finder, Offer } from '../search';

const { log2, max, min } = Math;

/** Tuned: the price of saying that a copy comes next. Its source and its length are added. */
const OPENING = 4;

const FARTHEST_BACK = 64;

/** How many units at `start` equal those at `from` in `source`, read forwards or backwards. */
function matchSize(
  text: string,
  start: number,
  source: string,
  from: number,
  direction = 1,
): number {
  let size = 0;
  while (text.charCodeAt(start + size) === source.charCodeAt(from + direction * size)) size++;
  return size;
}

/** Offers a copy of each size in a range. `sourceBits` says where it is copied from. */
function offerCopies(
  offer: Offer,
  start: number,
  sourceBits: number,
  shortest: number,
  longest: number,
): void {
  for (let size = shortest; size <= longest; size++) {
    offer(start + size, OPENING + sourceBits + log2(size));
  }
}

// A character or two from farther back is chance.
const SHORTEST_COPY = 3;

/** A copy of earlier text, which may overlap it (`qqqq`, `abcabcabc`) or mirror it (`abccba`). */
export const repeat: Finder = {
  kind: 'repeat',
  find({ text }, start, offer) {
    if (start === 0) return;
    // The beginning is as likely a source as the character before.
    offerCopies(offer, start, 0, SHORTEST_COPY, matchSize(text, start, text, 0));

    let longest = 0;
    for (let back = 1; back <= min(start, FARTHEST_BACK); back++) {
      // A farther source costs more, so it counts only if it gives a longer copy.
      if (text.charCodeAt(start + longest) !== text.charCodeAt(start + longest - back)) continue;
      const size = matchSize(text, start, text, start - back);
      offerCopies(offer, start, log2(back), min(back, SHORTEST_COPY), size);
      longest = max(longest, size);
    }

    // A mirror stands at the character before, or has one character as its middle.
    for (const back of [1, 2]) {
      offerCopies(
        offer,
        start,
        back,
        SHORTEST_COPY,
        matchSize(text, start, text, start - back, -1),
      );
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
      const size = matchSize(text, start, known, from);
      offerCopies(offer, start, log2(known.length), SHORTEST_STRETCH, size);
    }
  },
});
