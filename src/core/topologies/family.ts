import { MAX_CHARACTERS } from '../text';

/** A run of one class, from `min` to `max` characters long. */
interface Run {
  characterClass: string;
  min: number;
  max: number;
}

export type Family = readonly Run[];

const RUN = /([ulds])(?:([+*?])|\{(\d+)(,(\d*))?\})?/gy;

/** Reads a family such as `ul+d{2,4}s?`, or gives `undefined` if it is malformed. */
export function parseFamily(text: string): Family | undefined {
  const runs: Run[] = [];
  let consumed = 0;
  for (const [whole, characterClass = '', sign, from, comma, to] of text.matchAll(RUN)) {
    const min = sign === '*' || sign === '?' ? 0 : Number(from ?? 1);
    const unbounded = sign === '*' || sign === '+' || (comma && !to);
    const max = unbounded ? Infinity : Number(to ?? from ?? 1);
    if (min > max || min > MAX_CHARACTERS) return undefined;
    runs.push({ characterClass, min, max });
    consumed += whole.length;
  }
  return consumed > 0 && consumed === text.length ? runs : undefined;
}

/**
 * Sweeps the topology once for each run, tracking every place where the runs so far can end.
 * A regular expression would backtrack exponentially on a family such as `l*l*l*l*d`.
 */
export function inFamily(topology: string, family: Family): boolean {
  let starts = [true];
  for (const { characterClass, min, max } of family) {
    const ends: boolean[] = [];
    let sameClass = 0;
    let latestStart = -Infinity;
    for (let end = 0; end <= topology.length; end++) {
      sameClass = end > 0 && topology[end - 1] === characterClass ? sameClass + 1 : 0;
      if (end >= min && starts[end - min]) latestStart = end - min;
      ends.push(end - latestStart <= Math.min(max, sameClass));
    }
    if (!ends.includes(true)) return false;
    starts = ends;
  }
  return starts[topology.length] === true;
}
