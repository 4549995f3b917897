import { TOP_SIZE } from '../../audit/report';
import { hash64 } from '../../core/hash';
import { formatCount } from '../formats/text';

/** This many take about 700 MB. */
const MAX_TOPOLOGIES = 20_000_000;

const FIRST_SLOTS = 2 ** 12;
const MAX_LOAD = 0.7;

interface Ranked {
  topology: string;
  count: number;
}

const byRank = (a: Ranked, b: Ranked): number =>
  b.count - a.count || (a.topology < b.topology ? -1 : 1);

/**
 * Counts by topology, in about 30 bytes each and outside the heap, where a `Map` takes 200. It keeps
 * a 64-bit hash in place of each topology, and names only for those that may be among the most used.
 * A property test holds it equal to a `Map`.
 */
export class Tally {
  readonly #limit: number;
  #size = 0;
  /** Open addressing: each slot is 0, or one more than an id. */
  #slots = new Uint32Array(FIRST_SLOTS);
  // These are by id. The system lends memory only as it is written to, so their length costs nothing.
  readonly #hashes: Int32Array;
  readonly #uses: Float64Array;
  readonly #claims: Float64Array;
  /** Counts only grow, so whatever ranks below the floor cannot be in the top until it is added to. */
  #contenders = new Map<number, string>();
  #floor: Ranked = { topology: '', count: 0 };

  constructor(limit = MAX_TOPOLOGIES) {
    this.#limit = limit;
    this.#hashes = new Int32Array(2 * limit);
    this.#uses = new Float64Array(limit);
    this.#claims = new Float64Array(limit);
  }

  /** The number that stands for a topology in the other methods. */
  idOf(topology: string): number {
    const { high, low } = hash64(topology);
    const slot = this.#slotOf(high, low);
    if (this.#slots[slot]) return this.#slots[slot] - 1;

    if (this.#size === this.#limit) {
      throw new Error(
        `The list has more than ${formatCount(this.#limit)} topologies, which is the limit. Analyze a part of it.`,
      );
    }
    const id = this.#size++;
    this.#hashes[2 * id] = high;
    this.#hashes[2 * id + 1] = low;
    this.#slots[slot] = id + 1;
    if (this.#size > this.#slots.length * MAX_LOAD) this.#grow();
    return id;
  }

  /** Adds passwords to the histogram. */
  addUses(id: number, topology: string, count: number): void {
    const before = this.#uses[id] as number;
    const after = before + count;
    this.#uses[id] = after;
    const floor = this.#floor;
    if (before > floor.count || after < floor.count) return;
    if (after === floor.count && topology > floor.topology) return;
    if (this.#contenders.set(id, topology).size > 10 * TOP_SIZE) this.#raiseFloor();
  }

  /** Adds passwords that would count against the cap. */
  addClaims(id: number, count: number): void {
    (this.#claims[id] as number) += count;
  }

  /** The most used topologies, most first. */
  top(): Ranked[] {
    return this.#ranked().map(({ topology, count }) => ({ topology, count }));
  }

  /** For each count, highest first, how many topologies have it. */
  spread(): { count: number; topologies: number }[] {
    const groups = new Map<number, number>();
    for (const count of this.#uses.subarray(0, this.#size)) {
      if (count > 0) groups.set(count, (groups.get(count) ?? 0) + 1);
    }
    return Array.from(groups, ([count, topologies]) => ({ count, topologies })).sort(
      (a, b) => b.count - a.count,
    );
  }

  /** How many claims a cap would refuse. */
  claimsOver(cap: number): number {
    const claims = this.#claims.subarray(0, this.#size);
    return claims.reduce((sum, count) => sum + Math.max(0, count - cap), 0);
  }

  #ranked(): (Ranked & { id: number })[] {
    return Array.from(this.#contenders, ([id, topology]) => ({
      id,
      topology,
      count: this.#uses[id] as number,
    }))
      .sort(byRank)
      .slice(0, TOP_SIZE);
  }

  #raiseFloor(): void {
    const top = this.#ranked();
    this.#contenders = new Map(top.map(({ id, topology }) => [id, topology]));
    this.#floor = top.at(-1) as Ranked;
  }

  /** Where the hash is, or the empty slot where it would go. */
  #slotOf(high: number, low: number): number {
    const [slots, hashes] = [this.#slots, this.#hashes];
    const mask = slots.length - 1;
    for (let slot = low & mask; ; slot = (slot + 1) & mask) {
      const id = (slots[slot] as number) - 1;
      if (id < 0 || (hashes[2 * id] === high && hashes[2 * id + 1] === low)) return slot;
    }
  }

  #grow(): void {
    this.#slots = new Uint32Array(this.#slots.length * 2);
    for (let id = 0; id < this.#size; id++) {
      const slot = this.#slotOf(this.#hashes[2 * id] as number, this.#hashes[2 * id + 1] as number);
      this.#slots[slot] = id + 1;
    }
  }
}
