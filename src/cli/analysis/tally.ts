import { TOP_SIZE } from '../../audit/report';
import { TextIndex } from '../../files/text-index';
import { formatCount } from '../formats/text';

/** This many take about 700 MB. */
const MAX_TOPOLOGIES = 20_000_000;

interface Ranked {
  topology: string;
  count: number;
}

const byRank = (a: Ranked, b: Ranked): number =>
  b.count - a.count || (a.topology < b.topology ? -1 : 1);

/**
 * Counts by topology. A list of generated passwords has as many topologies as lines, and a `Map` of
 * them would use up the heap, so only those that may be among the most used are kept by name.
 */
export class Tally {
  readonly #limit: number;
  readonly #index = new TextIndex();
  // These two are by id. The system lends their memory only as it is written to.
  readonly #uses: Float64Array;
  readonly #claims: Float64Array;
  /** The last of the most used so far. A topology that reaches it becomes a contender. */
  #floor: Ranked = { topology: '', count: 0 };
  #contenders = new Map<string, number>();

  constructor(limit = MAX_TOPOLOGIES) {
    this.#limit = limit;
    this.#uses = new Float64Array(limit);
    this.#claims = new Float64Array(limit);
  }

  /** Adds passwords to the histogram. */
  addUses(topology: string, uses: number): void {
    const count = ((this.#uses[this.#idOf(topology)] as number) += uses);
    if (byRank({ topology, count }, this.#floor) > 0) return;
    if (this.#contenders.set(topology, count).size <= 10 * TOP_SIZE) return;
    const top = this.top();
    this.#contenders = new Map(top.map((one) => [one.topology, one.count]));
    this.#floor = top.at(-1) as Ranked;
  }

  /** Adds passwords that would count against the cap. */
  addClaims(topology: string, claims: number): void {
    (this.#claims[this.#idOf(topology)] as number) += claims;
  }

  /** The most used topologies, most first. */
  top(): Ranked[] {
    const contenders = Array.from(this.#contenders, ([topology, count]) => ({ topology, count }));
    return contenders.sort(byRank).slice(0, TOP_SIZE);
  }

  /** For each count, highest first, how many topologies have it. */
  spread(): { count: number; topologies: number }[] {
    const groups = new Map<number, number>();
    for (const count of this.#uses.subarray(0, this.#index.size)) {
      if (count > 0) groups.set(count, (groups.get(count) ?? 0) + 1);
    }
    return Array.from(groups, ([count, topologies]) => ({ count, topologies })).sort(
      (a, b) => b.count - a.count,
    );
  }

  /** How many claims a cap would refuse. */
  claimsOver(cap: number): number {
    const claims = this.#claims.subarray(0, this.#index.size);
    return claims.reduce((sum, count) => sum + Math.max(0, count - cap), 0);
  }

  #idOf(topology: string): number {
    const id = this.#index.add(topology);
    if (id < this.#limit) return id;
    throw new Error(
      `The list has more than ${formatCount(this.#limit)} topologies, which is the limit. Analyze a part of it.`,
    );
  }
}
