import type { Context } from '../rules/rule';
import { countCodePoints, isAscii } from '../text';
import { CLASSES, type CharacterClass } from '../topologies/topology';
import { randomBelow } from './random';

export interface Edit {
  /** How many characters of the submitted password come before the insertion. */
  at: number;
  insert: CharacterClass;
}

/** A possible hint: insertions, and the topology that they lead to. */
export interface Candidate {
  readonly edits: readonly Edit[];
  readonly topology: string;
  /** The length of the submitted password, which tells whether an edit is at its end. */
  readonly end: number;
}

const DRAWS = 48;

let graphemes: Intl.Segmenter | undefined;

/** The places in a text where an insertion would split an emoji or take over an accent. */
function unsplittablePlaces(text: string): Set<number> {
  const places = new Set<number>();
  if (isAscii(text)) return places;
  let at = 0;
  for (const { segment } of (graphemes ??= new Intl.Segmenter()).segment(text)) {
    if (/^\p{M}/u.test(segment)) places.add(at);
    const end = at + countCodePoints(segment);
    while (++at < end) places.add(at);
  }
  return places;
}

/**
 * Every single insertion into the trimmed password that gives a topology of its own. Lengthening a
 * run gives the same one wherever it is done, so only the run's end is listed; otherwise hints
 * would favour long runs.
 */
export function possibleEdits({ trimmed, trimmedTopology: topology }: Context): Edit[] {
  const edits: Edit[] = [];
  const unsplittable = unsplittablePlaces(trimmed);
  for (let at = 0; at <= topology.length; at++) {
    if (unsplittable.has(at)) continue;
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
    const edits = Array.from(
      { length: count },
      () => possible[randomBelow(possible.length)] as Edit,
    );
    yield edits.sort((a, b) => a.at - b.at);
  }
}

export const applyToTopology = (topology: string, edits: readonly Edit[]): string =>
  applyToText(topology, edits, (insert) => insert);

/** The topology of the whole password, if its trimmed part had the topology `reached`. */
export function untrimmedTopology(context: Context, reached: string): string {
  const { normalized, trimmed, topology, trimmedTopology } = context;
  const start = normalized.indexOf(trimmed);
  return topology.slice(0, start) + reached + topology.slice(start + trimmedTopology.length);
}

/** The text with a character of each edit's class put in. */
export function applyToText(
  normalized: string,
  edits: readonly Edit[],
  characterOf: (insert: CharacterClass) => string,
): string {
  const characters = Array.from(normalized);
  edits.forEach(({ at, insert }, earlier) =>
    characters.splice(at + earlier, 0, characterOf(insert)),
  );
  return characters.join('');
}
