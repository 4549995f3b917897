import type { Visit } from '../audit/visit';
import { findCandidates, type Candidate } from '../core/hints/search';
import type { Attempt, Rule } from '../core/rule';
import type { Settings } from '../core/settings';

const CANDIDATES_PER_QUERY = 16;
const MAX_HINT_QUERIES = 4;

/** Other instances close topologies too, so the store confirms the hint. In an outage there is none. */
export async function findWayOut(
  attempt: Attempt,
  settings: Settings,
  mustStillPass: readonly Rule[],
  visit: Visit | undefined,
): Promise<Candidate | undefined> {
  if (!visit) return findCandidates(attempt, settings, mustStillPass).next().value;

  const candidates = findCandidates(attempt, settings, mustStillPass, (topology) =>
    visit.seemsOpen(topology),
  );
  for (let queries = 0; queries < MAX_HINT_QUERIES; queries++) {
    const batch: Candidate[] = [];
    let exempt: Candidate | undefined;
    while (!exempt && batch.length < CANDIDATES_PER_QUERY) {
      const { value } = candidates.next();
      if (!value) break;
      if (value.topology.length >= settings.exemptLength) exempt = value;
      else batch.push(value);
    }
    if (batch.length === 0) return exempt;
    const index = await visit.firstOpen(batch.map(({ topology }) => topology));
    if (index === undefined) return exempt;
    const found = batch[index] ?? exempt;
    if (found) return found;
  }
  return undefined;
}
