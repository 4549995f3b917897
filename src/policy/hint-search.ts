import type { Counts } from '../audit/counts';
import type { Candidate } from '../core/hints/insertions';
import { findCandidates } from '../core/hints/search';
import type { Findings } from '../core/read-password';
import type { Settings } from '../core/settings';

const CANDIDATES_PER_QUERY = 16;
const MAX_QUERIES = 4;

const topologiesOf = (batch: readonly Candidate[]): string[] =>
  batch.map(({ topology }) => topology);

/**
 * Looks for a hint that the store calls open, since other instances close topologies too. It does
 * no work until it is asked.
 */
export class HintSearch {
  readonly #candidates: Iterator<Candidate, undefined>;
  readonly #settings: Settings;
  readonly #counts: Counts | undefined;
  #firstBatch: Candidate[] | undefined;
  /** A candidate that is exempt, or any one if there is no store. It ends the search. */
  #certain: Candidate | undefined;

  constructor(findings: Findings, settings: Settings, counts?: Counts) {
    this.#candidates = findCandidates(findings, settings, counts?.seemsOpen.bind(counts));
    this.#settings = settings;
    this.#counts = counts;
  }

  /** What `find` asks about first, for an earlier query to take along. */
  firstTopologies(): string[] {
    return topologiesOf((this.#firstBatch ??= this.#nextBatch()));
  }

  /** The first candidate that is open. In an outage, only one that leads to an exempt length. */
  async find(): Promise<Candidate | undefined> {
    for (let queries = 0; queries < MAX_QUERIES; queries++) {
      const batch = (queries === 0 && this.#firstBatch) || this.#nextBatch();
      if (batch.length === 0) break;
      const index = await this.#counts?.firstOpen(topologiesOf(batch));
      if (index === undefined) break;
      if (index >= 0) return batch[index];
    }
    return this.#certain;
  }

  #nextBatch(): Candidate[] {
    const batch: Candidate[] = [];
    while (!this.#certain && batch.length < CANDIDATES_PER_QUERY) {
      const { value } = this.#candidates.next();
      if (!value) break;
      if (this.#counts && !this.#settings.isExempt(value.topology)) batch.push(value);
      else this.#certain = value;
    }
    return batch;
  }
}
