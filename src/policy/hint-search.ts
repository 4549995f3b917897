import type { Visit } from '../audit/counts';
import { findCandidates, type Candidate } from '../core/hints/search';
import type { Attempt, Rule } from '../core/rules/rule';
import type { Settings } from '../core/settings';

/** A search for a hint. Other instances close topologies too, so the store confirms what it finds. */
export interface WayOut {
  /** The topologies that `find` asks about first, for an earlier query to take along. */
  readonly likely: readonly string[];
  /** In an outage there is none, unless the way leads to an exempt length. */
  readonly find: () => Promise<Candidate | undefined>;
}

const CANDIDATES_PER_QUERY = 16;
const MAX_HINT_QUERIES = 4;

export function searchWayOut(
  attempt: Attempt,
  settings: Settings,
  mustStillPass: readonly Rule[],
  visit: Visit | undefined,
): WayOut {
  const candidates = findCandidates(
    attempt,
    settings,
    mustStillPass,
    (topology) => visit?.seemsOpen(topology) ?? true,
  );
  // One that no store has to confirm. It ends the search.
  let certain: Candidate | undefined;

  function nextBatch(): Candidate[] {
    const batch: Candidate[] = [];
    while (!certain && batch.length < CANDIDATES_PER_QUERY) {
      const { value } = candidates.next();
      if (!value) break;
      if (!visit || value.topology.length >= settings.exemptLength) certain = value;
      else batch.push(value);
    }
    return batch;
  }

  const firstBatch = nextBatch();
  return {
    likely: topologiesOf(firstBatch),
    async find() {
      for (let queries = 0; visit && queries < MAX_HINT_QUERIES; queries++) {
        const batch = queries === 0 ? firstBatch : nextBatch();
        const index = batch.length > 0 ? await visit.firstOpen(topologiesOf(batch)) : undefined;
        if (index === undefined) break;
        if (index >= 0) return batch[index];
      }
      return certain;
    },
  };
}

const topologiesOf = (batch: readonly Candidate[]): string[] =>
  batch.map(({ topology }) => topology);
