import { spellingsOf } from '../disguise/look-alikes';
import { resembles } from '../disguise/matcher';
import { asWord, Trie } from '../disguise/trie';
import { anArrayOf, aString, checkOptions } from '../options';
import { fold } from '../text';
import { personalWords, wordsOf } from './personal-words';
import type { Rule } from './rule';

export interface NotContextualOptions {
  /** The site's own words, such as its name. */
  words?: readonly string[];
}

// An attacker who aims at one account has only a few words to try.
const WORD_COST = 10;

// A request can hold 200 long words, which would take milliseconds to index.
const LONGEST_WORD = 64;

interface Known {
  readonly words: readonly string[];
  readonly tries: readonly Trie[];
}

const NOTHING: Known = { words: [], tries: [] };

/**
 * Rejects a password that is the user's other fields or the site's words in disguise, or of which
 * they make up more than half.
 */
export function notContextual(options: NotContextualOptions = {}): Rule {
  checkOptions('notContextual', options, { words: anArrayOf(aString) });
  const ofSite = withWords(NOTHING, (options.words ?? []).flatMap(wordsOf));
  return {
    code: 'context',
    check(_, context) {
      const { memo, trimmed } = context;
      if (!memo.has(ofSite)) memo.set(ofSite, withWords(ofSite, personalWords(context)));
      const { words, tries } = memo.get(ofSite) as Known;
      const text = fold(trimmed);
      return words.length === 0 || !(isMostly(words, text) || resembles(text, tries));
    },
  };
}

function withWords(known: Known, added: readonly string[]): Known {
  // Text that is all accents folds to nothing.
  const words = added.map((word) => fold(word.slice(0, LONGEST_WORD))).filter(Boolean);
  if (words.length === 0) return known;
  const entries = words.flatMap(spellingsOf).flatMap((word) => asWord(word, WORD_COST));
  return { words: [...known.words, ...words], tries: [...known.tries, new Trie(entries)] };
}

function isMostly(words: readonly string[], text: string): boolean {
  const covered = new Array<number>(text.length).fill(0);
  for (const word of words) {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + word.length)) {
      covered.fill(1, at, at + word.length);
    }
  }
  return covered.reduce((sum, unit) => sum + unit, 0) > text.length / 2;
}
