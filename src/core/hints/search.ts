import { distance } from 'fastest-levenshtein';
import type { Findings } from '../judge';
import { isTopologyFailure } from '../messages/issues';
import { handled, isByTopology, isPromiseLike, type Context, type Rule } from '../rules/rule';
import type { RuleSet } from '../rules/rule-set';
import { farFromCurrent, openTopology } from '../rules/topology';
import type { Settings } from '../settings';
import { countBytes } from '../text';
import { classify } from '../topologies/topology';
import {
  applyToText,
  applyToTopology,
  drawEdits,
  possibleEdits,
  type Candidate,
  type Edit,
} from './insertions';

const MAX_EXTRA_INSERTIONS = 15;

// The store may know a few of them to be closed, so longer ones follow as reserves.
const CANDIDATES_PER_COUNT = 4;

const STAND_INS = { u: 'Q', l: 'q', d: '7', s: '#' };

const KEYBOARD = Array.from({ length: 94 }, (_, index) => String.fromCharCode(0x21 + index));

/** A hint mends only a topology, so a password that fails any other rule gets none. */
export const hintCanMend = ({ failures }: Findings, { hints, monitor }: Settings): boolean =>
  hints && !monitor && failures.every(isTopologyFailure);

/**
 * Yields random insertions after which the password passes, as far as this process can tell,
 * fewest insertions first.
 */
export function* findCandidates(
  { context, awaited }: Findings,
  { rules }: RuleSet,
  settings: Settings,
  seemsOpen: (topology: string) => boolean = () => true,
): Generator<Candidate, undefined> {
  if (!context) return undefined;
  const topologyRules = [farFromCurrent(settings), openTopology(settings)];
  // No insertion undoes a least length or a required class, so most policies need no sample text.
  let otherRules = rules.filter(
    (rule) => !rule.kind && !isByTopology(rule) && !awaited.includes(rule),
  );
  const trial = { ...context };
  const { normalized, trimmed, topology, trimmedTopology } = context;
  const start = normalized.indexOf(trimmed);

  function passes(rule: Rule): boolean {
    const verdict = rule.check(trial.password, trial);
    if (!isPromiseLike(verdict)) return verdict === true;
    // A rule with a cache may answer one password at once and the next one later.
    void handled(verdict);
    otherRules = otherRules.filter((other) => other !== rule);
    return true;
  }

  function reachesOpenTopology(edits: readonly Edit[]): boolean {
    const reached = (trial.trimmedTopology = applyToTopology(trimmedTopology, edits, codes));
    trial.topology =
      topology.slice(0, start) + reached + topology.slice(start + trimmedTopology.length);
    return topologyRules.every(passes) && (settings.isExempt(reached) || seemsOpen(reached));
  }

  function passesOtherRules(edits: readonly Edit[]): boolean {
    if (otherRules.length === 0) return true;
    const passesWith = (character?: string): boolean => {
      const sample = applyToText(normalized, edits, (name) => character ?? STAND_INS[name]);
      trial.password = trial.normalized = sample;
      trial.trimmed = sample.slice(start, start + trimmed.length + edits.length);
      return otherRules.every(passes);
    };
    if (edits.length > 1) return passesWith();
    // One character can complete a word, as `@` does in `pssword`, so each is tried.
    return KEYBOARD.every((key) => classify(key, false) !== edits[0]?.insert || passesWith(key));
  }

  const possible = possibleEdits(context);
  const codes: number[] = [];
  const fewest = fewestInsertions(context, settings);
  const most = Math.min(fewest + MAX_EXTRA_INSERTIONS, roomToInsert(context, settings));
  for (let count = fewest; count <= most; count++) {
    let found = 0;
    for (const drawn of drawEdits(possible, count)) {
      if (!reachesOpenTopology(drawn)) continue;
      const edits = drawn.map(({ at, insert }) => ({ at: start + at, insert }));
      if (!passesOtherRules(edits)) continue;
      yield { edits, topology: trial.trimmedTopology, end: topology.length };
      if (++found === CANDIDATES_PER_COUNT && count < most) break;
    }
  }
  return undefined;
}

function fewestInsertions(context: Context, settings: Settings): number {
  const { trimmedTopology: topology, currentTopology } = context;
  const { minLength, minLevDist, exemptLength } = settings;
  // An insertion moves the distance by one at most.
  const toDistance = currentTopology ? minLevDist - distance(topology, currentTopology) : 0;
  const toExemption = exemptLength - topology.length;
  return Math.max(1, minLength - topology.length, Math.min(toDistance, toExemption));
}

function roomToInsert({ password, topology }: Context, { maxLength, maxBytes }: Settings): number {
  const bytesLeft = maxBytes === Infinity ? Infinity : maxBytes - countBytes(password);
  return Math.min(maxLength - topology.length, bytesLeft);
}
