import { spellingsOf } from '../core/disguise/look-alikes';
import { decorations, isGuessable } from '../core/disguise/matcher';
import { asStretches, asWord, Trie, type Entry } from '../core/disguise/trie';
import { anArrayOf, aString, checkOptions } from '../core/options';
import type { Rule } from '../core/rules/rule';
import { fold, normalizeWithin } from '../core/text';
import { COMMON_PASSWORDS } from './list';

export interface NotCommonOptions {
  /** More text to treat as a common password, such as local teams and towns. */
  words?: readonly string[];
}

// Down and up the columns, zigzags, the rows of other layouts, and the Russian alphabet.
const KEYBOARD_WALKS = `1QAZ2WSX3EDC4RFV5TGB6YHN7UJM8IK,9OL.0P;/ ZAQ1XSW2CDE3VFR4BGT5NHY6MJU7
  !QAZ@WSX#EDC$RFV%TGB^YHN&UJM QAZWSXEDCRFVTGBYHNUJMIKOLP 1QAZXSW23EDCVFR45TGBNHY67UJM
  1Q2W3E4R5T6Y7U8I9O0P Q1W2E3R4T5Y6U7I8O9P0 A1B2C3D4E5F6G7H8I9 1A2B3C4D5E6F7G8H9I
  QWERTYUIOP[] ASDFGHJKL;' ZXCVBNM,./ 1234567890-= ~!@#$%^&*()_+ AZERTYUIOP QSDFGHJKLM WXCVBN
  QWERTZUIOPÜ YXCVBNM ЙЦУКЕНГШЩЗХЪ ФЫВАПРОЛДЖЭ ЯЧСМИТЬБЮ
  АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯ`;

const WALK_COST = 25;
const SHORTEST_WALK = 4;

/** A rarer word costs more. So does a short one, which random text often holds by chance. */
const asRanked = (word: string, rank: number): Entry[] =>
  asWord(word, Math.round(16 + 6 * Math.log10(rank + 1)) + (word.length < 6 ? 10 : 0));

let common: Trie | undefined;

/**
 * Rejects a common password in disguise, such as `Liverpool2026!` or `p@$$w0.rd`, and one that is
 * only repeats and sequences. The first call indexes the list, for all rules to share.
 *
 * @example passwordPolicy({ rules: [notCommon({ words: ['Tranmere Rovers'] })] })
 */
export function notCommon(options: NotCommonOptions = {}): Rule {
  checkOptions('notCommon', options, { words: anArrayOf(aString) });
  common ??= new Trie([
    ...fold(COMMON_PASSWORDS).split('\n').flatMap(asRanked),
    ...fold(KEYBOARD_WALKS)
      .split(/\s+/)
      .flatMap((walk) => asStretches(walk, WALK_COST, SHORTEST_WALK)),
    ...decorations(),
  ]);
  const own = (options.words ?? []).flatMap((word, rank) =>
    // A word past the limit on passwords could never match.
    spellingsOf(fold(normalizeWithin(word.trim()) ?? '')).flatMap((one) => asRanked(one, rank)),
  );
  const tries = own.length > 0 ? [common, new Trie(own)] : [common];
  return { code: 'common', check: (_, { trimmed }) => !isGuessable(fold(trimmed), tries) };
}
