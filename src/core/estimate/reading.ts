import { fold, isAscii, MAX_CHARACTERS } from '../text';

/** `latin` is A to Z, with or without accents. `letter` is any other alphabet's. */
export type UnitClass = 'latin' | 'letter' | 'ideograph' | 'digit' | 'symbol';

/** A password as the search reads it. Each array has one item for each unit of `text`. */
export interface Reading {
  /** Folded, so that case, accents and width hide nothing. */
  readonly text: string;
  /** In lower case but with its accents, as `é` and `e` are different keys. */
  readonly typed: string;
  readonly classes: readonly UnitClass[];
  readonly isCapital: readonly boolean[];
  /** Where in the password the unit came from. */
  readonly offsets: readonly number[];
}

// A character with its accents, or a Korean syllable that was sent as its letters.
const CHARACTER = /[^][\p{M}\u1160-\u11ff\uff9e\uff9f]{0,7}/gu;

const ASTRAL = /[\u{10000}-\u{10ffff}]/gu;
const PRIVATE_USE = { first: 0xe000, count: 0x1800 };

/** `fold`, with one unit for each character: an emoji or the like gets one from the private range. */
export const foldToUnits = (text: string): string =>
  fold(text).replace(ASTRAL, (character) =>
    String.fromCharCode(PRIVATE_USE.first + ((character.codePointAt(0) ?? 0) % PRIVATE_USE.count)),
  );

/** The class of a unit of folded text. */
function unitClassOf(unit: string): UnitClass {
  if (unit >= 'A' && unit <= 'Z') return 'latin';
  if (unit >= '0' && unit <= '9') return 'digit';
  if (unit < '\x80' || !/[\p{L}\p{M}]/u.test(unit)) return 'symbol';
  return unit < '\u2e80' ? 'letter' : 'ideograph';
}

/** Reads a password up to 1,024 units, and gives how much of it that took. */
export function toReading(password: string): { reading: Reading; length: number } {
  const head = password.slice(0, 2 * MAX_CHARACTERS);
  const isPlain = isAscii(head);
  let text = '';
  let typed = '';
  let length = 0;
  const isCapital: boolean[] = [];
  const offsets: number[] = [];

  for (const character of isPlain ? head : (head.match(CHARACTER) ?? [])) {
    if (text.length >= MAX_CHARACTERS) break;
    const units = isPlain ? character.toUpperCase() : foldToUnits(character);
    const lower = character.toLowerCase();
    // One character may fold to several units, as ß does to SS.
    for (const unit of units) {
      text += unit;
      typed += lower.length === 1 ? lower : unit;
      isCapital.push(lower !== character);
      offsets.push(length);
    }
    length += character.length;
  }
  const classes = text.split('').map(unitClassOf);
  return { reading: { text, typed, classes, isCapital, offsets }, length };
}

const backwards = (text: string): string => text.split('').reverse().join('');

export const reverse = ({ text, typed, classes, isCapital, offsets }: Reading): Reading => ({
  text: backwards(text),
  typed: backwards(typed),
  classes: [...classes].reverse(),
  isCapital: [...isCapital].reverse(),
  offsets: [...offsets].reverse(),
});
