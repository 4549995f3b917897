import { spellingsOf } from '../disguise/look-alikes';
import { resembles } from '../disguise/matcher';
import { asStretches, asWord, Trie } from '../disguise/trie';
import { fold, MAX_CHARACTERS } from '../text';
import { wordsOf } from './personal-words';
import type { Rule } from './rule';

const WHOLE_COST = 5;
const PART_COST = 14;

// Shorter parts of the old password turn up in a new one by chance.
const SHORTEST_PART = 4;

// Indexing the parts of more text than this would take milliseconds.
const MAX_UNITS = 256;

/** Rejects a new password that is the old one in disguise, or with small changes. */
export const notLikeCurrent = (): Rule => ({
  code: 'like_current',
  check(_, { trimmed, current, memo }) {
    if (current === undefined) return true;
    const [text, old] = [fold(trimmed), fold(current.trim())];
    if (!memo.has(toTrie)) memo.set(toTrie, toTrie(old));
    return text !== old && !resembles(text, [memo.get(toTrie) as Trie]);
  },
});

function toTrie(old: string): Trie {
  return new Trie([
    ...asWord(old.slice(0, MAX_CHARACTERS), WHOLE_COST),
    ...wordsOf(old).flatMap((word) => asWord(word, PART_COST)),
    ...spellingsOf(old.slice(0, MAX_UNITS)).flatMap((spelling) =>
      asStretches(spelling, PART_COST, SHORTEST_PART),
    ),
  ]);
}
