import type { Phrasebook } from '../messages/phrasebook';
import type { Edit } from './insertions';
import type { Candidate } from './search';

/** What to insert, and where, to reach an open topology. It names no character of the password. */
export interface Hint {
  message: string;
  /** In reading order. */
  edits: Edit[];
}

export function toHint({ edits, topology }: Candidate, phrasebook: Phrasebook): Hint {
  const end = topology.length - edits.length;
  const byPlace = new Map<number, string>();
  for (const { at, insert } of edits) {
    const first = byPlace.get(at);
    const second = phrasebook.say([`hint.${insert}`]);
    byPlace.set(at, first ? phrasebook.say(['hint.then'], { first, second }) : second);
  }

  const steps = [...byPlace].map(([at, what]) => {
    const place = at === 0 ? 'start' : at === end ? 'end' : 'after';
    const th = phrasebook.say(['hint.th'], { nth: at });
    return phrasebook.say([`hint.${place}`], { what, nth: at, th });
  });
  // Once a character is in, those after it have new numbers.
  const countShifts = [...byPlace.keys()].slice(1).some((at) => at < end);
  return {
    message: phrasebook.say([countShifts ? 'hint.counted' : 'hint'], {
      steps: phrasebook.list(steps),
    }),
    edits: edits.map((edit) => ({ ...edit })),
  };
}
