// Follows a hint through the person's typing. A hint counts the code points of the NFC form, while
// an input holds the text as it was typed and counts UTF-16 units.
import { randomCharacter } from '../core/hints/apply';
import type { Edit } from '../core/hints/insertions';
import { countCodePoints, normalizeWithin } from '../core/text';
import { classify, type CharacterClass } from '../core/topologies/topology';

/** One place of a hint, as offsets in the input's value. It is empty until a character is there. */
export interface Mark {
  insert: CharacterClass;
  start: number;
  end: number;
}

export const isEmpty = ({ start, end }: Mark): boolean => start === end;

/** The hint's places in `value`, if that is the refused password with some of the insertions made. */
export function findMarks(
  refused: string,
  edits: readonly Edit[],
  value: string,
  unicode = true,
): Mark[] | undefined {
  const [before, after] = [normalizeWithin(refused), normalizeWithin(value)];
  if (before === undefined || after === undefined) return undefined;
  const [original, typed] = [Array.from(before), Array.from(after)];
  const offsets = offsetsOf(value);
  const additions: number[] = [];

  const marks = edits.map(({ at, insert }): Mark => {
    const place = at + additions.length;
    const character = typed[place];
    // A hint never inserts before a character of the same class, so an addition cannot be
    // mistaken for the original character.
    const isAdded = character !== original[at] && classify(character ?? '', unicode) === insert;
    if (isAdded) additions.push(place);
    return { insert, start: offsets[place] ?? NaN, end: offsets[place + Number(isAdded)] ?? NaN };
  });

  const isOnTrack =
    marks.every(({ end }) => end >= 0) &&
    typed.filter((_, place) => !additions.includes(place)).join('') === before &&
    // The server trims the password, so a space that is added at either end is no symbol.
    after.length - after.trim().length === before.length - before.trim().length;
  return isOnTrack ? marks : undefined;
}

/** The value with a random character at each empty mark. The rest stays as it was typed, not in NFC. */
export function fillMarks(value: string, marks: readonly Mark[]): string {
  return marks
    .filter(isEmpty)
    .reduceRight(
      (text, { start, insert }) =>
        text.slice(0, start) + randomCharacter(insert) + text.slice(start),
      value,
    );
}

/** For each count of characters in NFC, the offset in the text at which they end. */
function offsetsOf(text: string): number[] {
  const offsets = [0];
  let prefix = '';
  for (const character of text) {
    prefix += character;
    offsets[countCodePoints(prefix.normalize('NFC'))] = prefix.length;
  }
  return offsets;
}
