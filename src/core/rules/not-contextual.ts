import { anArrayOf, aString, checkOptions } from '../options';
import { personalWords, wordsOf } from './personal-words';
import type { Rule } from './rule';
import { foldCase } from '../text';

export interface NotContextualOptions {
  /** The site's own words, such as its name. */
  words?: readonly string[];
}

/** Rejects a password of which more than half is the user's other fields or the site's words. */
export function notContextual(options: NotContextualOptions = {}): Rule {
  checkOptions('notContextual', options, { words: anArrayOf(aString) });
  const siteWords = (options.words ?? []).flatMap(wordsOf);
  return {
    code: 'context',
    check: (_, context) =>
      shareCovered(foldCase(context.normalized), [...siteWords, ...personalWords(context)]) <= 0.5,
  };
}

function shareCovered(text: string, words: readonly string[]): number {
  const covered = new Uint8Array(text.length);
  for (const word of words.map(foldCase)) {
    for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
      covered.fill(1, at, at + word.length);
    }
  }
  return covered.reduce((sum, unit) => sum + unit, 0) / text.length;
}
