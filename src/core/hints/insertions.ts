import type { Attempt } from '../rules/rule';
import { CLASSES, type CharacterClass } from '../topologies/topology';
import { randomBelow } from './random';

export interface Edit {
  /** How many characters of the submitted password come before the insertion. */
  at: number;
  insert: CharacterClass;
}

const DRAWS = 48;

// A character put before one of these would merge with it or split an emoji.
const ATTACHES_TO_PREVIOUS = /[\p{M}\p{Emoji_Modifier}]|\u200d/u;

/**
 * Every single insertion that gives a topology of its own. Lengthening a run gives the same one
 * wherever it is done, so only the run's end is listed; otherwise hints would favour long runs.
 */
export function possibleEdits({ normalized, topology }: Attempt): Edit[] {
  const edits: Edit[] = [];
  const characters = Array.from(normalized);
  for (let at = 0; at <= topology.length; at++) {
    const next = characters[at];
    if (next && (ATTACHES_TO_PREVIOUS.test(next) || characters[at - 1] === '\u200d')) continue;
    for (const insert of CLASSES) if (insert !== topology[at]) edits.push({ at, insert });
  }
  return edits;
}

/** Random sets of `count` edits, in reading order: all the single ones, or a sample of the rest. */
export function* drawEdits(possible: readonly Edit[], count: number): Generator<Edit[]> {
  if (count === 1) {
    const left = [...possible];
    while (left.length > 0) yield left.splice(randomBelow(left.length), 1);
    return;
  }
  for (let draw = 0; draw < DRAWS; draw++) {
    // Kept in order as it grows, since `sort()` makes more garbage than the rest of a check.
    const edits = new Array<Edit>(count);
    for (let drawn = 0; drawn < count; drawn++) {
      const edit = possible[randomBelow(possible.length)] as Edit;
      let place = drawn;
      for (; place > 0 && (edits[place - 1] as Edit).at > edit.at; place--) {
        edits[place] = edits[place - 1] as Edit;
      }
      edits[place] = edit;
    }
    yield edits;
  }
}

/** `codes` is working space. Joining slices for hundreds of candidates keeps the collector busy. */
export function applyToTopology(topology: string, edits: readonly Edit[], codes: number[]): string {
  codes.length = topology.length + edits.length;
  for (let place = 0, inserted = 0; place < codes.length; place++) {
    const edit = edits[inserted];
    const isInsertion = edit?.at === place - inserted;
    codes[place] = isInsertion ? edit.insert.charCodeAt(0) : topology.charCodeAt(place - inserted);
    if (isInsertion) inserted++;
  }
  return String.fromCharCode(...codes);
}

const STAND_INS = { u: 'Q', l: 'q', d: '7', s: '#' };

/** The password as a person might retype it, to try on the other rules. */
export function applyToText(normalized: string, edits: readonly Edit[]): string {
  const characters = Array.from(normalized);
  edits.forEach(({ at, insert }, earlier) => characters.splice(at + earlier, 0, STAND_INS[insert]));
  return characters.join('');
}
