import { distance } from 'fastest-levenshtein';
import { isPromiseLike, type Attempt, type Rule } from '../rules/rule';
import { farFromCurrent, openTopology } from '../rules/topology';
import type { Settings } from '../settings';
import { countBytes } from '../text';
import { applyToText, applyToTopology, drawEdits, possibleEdits, type Edit } from './insertions';

/** Insertions, and the topology that they lead to. */
export interface Candidate {
  readonly edits: readonly Edit[];
  readonly topology: string;
}

const MAX_EXTRA_INSERTIONS = 15;

// The store may know a few of them to be closed, so longer ones follow as reserves.
const CANDIDATES_PER_COUNT = 4;

/**
 * Yields random ways to a topology that passes, as far as this process can tell, fewest
 * insertions first. `mustStillPass` holds the synchronous rules that the password has passed.
 */
export function* findCandidates(
  attempt: Attempt,
  settings: Settings,
  mustStillPass: readonly Rule[],
  seemsOpen: (topology: string) => boolean = () => true,
): Generator<Candidate, undefined> {
  const topologyRules = [farFromCurrent(settings), openTopology(settings)];
  // No insertion makes a password too short, so most policies need no sample text at all.
  let otherRules = mustStillPass.filter(
    ({ code, kind, readsRequest }) => !kind && !readsRequest && code !== 'too_short',
  );
  const trial = { ...attempt, isOpen: seemsOpen };

  function passes(rule: Rule): boolean {
    const verdict = rule.check(trial.password, trial);
    if (!isPromiseLike(verdict)) return verdict === true;
    // A rule with a cache may answer one password at once and the next one later.
    verdict.then(undefined, () => undefined);
    otherRules = otherRules.filter((other) => other !== rule);
    return true;
  }

  function works(edits: readonly Edit[], topology: string): boolean {
    trial.topology = topology;
    if (!topologyRules.every(passes)) return false;
    if (otherRules.length === 0) return true;
    trial.password = trial.normalized = applyToText(attempt.normalized, edits);
    return otherRules.every(passes);
  }

  const possible = possibleEdits(attempt);
  const codes: number[] = [];
  const fewest = fewestInsertions(attempt, settings);
  const most = Math.min(fewest + MAX_EXTRA_INSERTIONS, roomToInsert(attempt, settings));
  for (let count = fewest; count <= most; count++) {
    let found = 0;
    for (const edits of drawEdits(possible, count)) {
      const topology = applyToTopology(attempt.topology, edits, codes);
      if (!works(edits, topology)) continue;
      yield { edits, topology };
      if (++found === CANDIDATES_PER_COUNT && count < most) break;
    }
  }
  return undefined;
}

function fewestInsertions({ topology, currentTopology }: Attempt, settings: Settings): number {
  const { minLength, minLevDist, exemptLength } = settings;
  // An insertion moves the distance by one at most.
  const toDistance = currentTopology ? minLevDist - distance(topology, currentTopology) : 0;
  const toExemption = exemptLength - topology.length;
  return Math.max(1, minLength - topology.length, Math.min(toDistance, toExemption));
}

function roomToInsert({ password, topology }: Attempt, { maxLength, maxBytes }: Settings): number {
  const bytesLeft = maxBytes === Infinity ? Infinity : maxBytes - countBytes(password);
  return Math.min(maxLength - topology.length, bytesLeft);
}
