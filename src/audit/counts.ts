import type { Audit, Patience } from './audit';
import { beforeDeadline, deadlineIn, timeLeft, type Deadline } from './database/deadline';
import { AuditStoreError } from './errors';
import { NO_CAP } from './options';

/** One use of a topology, held until it is given back. */
export interface Claim {
  /** Gives the use back. A second call gives back nothing more. */
  release: () => Promise<void>;
}

export const EMPTY_CLAIM: Claim = Object.freeze({ release: () => Promise.resolve() });

/** A claim is `null` if it was refused. `pastCap` says that the topology was already full. */
export interface ClaimOutcome {
  claim: Claim | null;
  pastCap: boolean;
}

/**
 * Checks and claims for one request. They share one `storeTimeoutMs`, and after
 * a fault the store is not asked again, so an outage costs a request one wait and one event.
 */
export class Counts {
  readonly #audit: Audit;
  readonly #counted = new Map<string, number>();
  readonly #patience: Patience;

  constructor(audit: Audit, request?: object) {
    this.#audit = audit;
    this.#patience = audit.patienceOf(request);
  }

  /** By this process's memory alone. */
  seemsOpen(topology: string): boolean {
    return !this.#audit.closedSet.has(this.#audit.keying.keyOf(topology));
  }

  /**
   * Asks the store only if the topology seems closed, or the closed set is not loaded yet. The
   * same query then reads the counts of `others`, to save a later one.
   */
  isOpen(topology: string, others: () => readonly string[]): boolean | Promise<boolean> {
    const seemsOpen = this.seemsOpen(topology);
    if (seemsOpen && this.#audit.isLoaded) return true;
    return this.#counts([topology, ...others()]).then(
      ([count = 0]) => count < this.#audit.cap,
      (error: unknown) => {
        if (!seemsOpen && error instanceof AuditStoreError) return false;
        this.#throwUnlessTolerated(error);
        return true;
      },
    );
  }

  /** The index of the first that the store calls open, -1 for none, or `undefined` in an outage. */
  async firstOpen(topologies: readonly string[]): Promise<number | undefined> {
    const { cap } = this.#audit;
    if (cap === NO_CAP) return 0;
    try {
      return (await this.#counts(topologies)).findIndex((count) => count < cap);
    } catch (error) {
      if (error instanceof AuditStoreError) return undefined;
      throw error;
    }
  }

  async usageOf(topology: string): Promise<number> {
    return (await this.#counts([topology]))[0] ?? 0;
  }

  async claim(topology: string, { enforce }: { enforce: boolean }): Promise<ClaimOutcome> {
    const audit = this.#audit;
    const key = audit.keying.keyOf(topology);
    let released: Promise<void> | undefined;
    const release = (): Promise<void> => (released ??= audit.release(key));
    // A use that is added after its request was turned away belongs to nobody.
    const onLate = audit.toleratesFaults ? undefined : () => void release();
    try {
      const count = await this.#add(key, enforce ? audit.cap : NO_CAP, onLate);
      if (count === undefined) return { claim: null, pastCap: true };
      return { claim: { release }, pastCap: count > audit.cap };
    } catch (error) {
      this.#throwUnlessTolerated(error);
      return { claim: EMPTY_CLAIM, pastCap: false };
    }
  }

  async record(topology: string): Promise<void> {
    try {
      await this.#add(this.#audit.keying.keyOf(topology), NO_CAP);
    } catch (error) {
      this.#throwUnlessTolerated(error);
    }
  }

  async #add(key: string, cap: number, onLate?: () => void): Promise<number | undefined> {
    const { usage, closedSet } = this.#audit;
    const learn = closedSet.listen();
    const count = await this.#ask([key], (deadline) => usage.add(key, cap, deadline, onLate));
    learn(key, count ?? cap);
    return count;
  }

  async #counts(topologies: readonly string[]): Promise<number[]> {
    const { usage, closedSet, keying } = this.#audit;
    const unread = topologies.filter((topology) => !this.#counted.has(topology));
    if (unread.length > 0) {
      const keys = unread.map(keying.keyOf);
      const learn = closedSet.listen();
      const counts = await this.#ask(keys, (deadline) => usage.counts(keys, deadline));
      counts.forEach((count, index) => {
        learn(keys[index] as string, count);
        this.#counted.set(unread[index] as string, count);
      });
    }
    return topologies.map((topology) => this.#counted.get(topology) ?? 0);
  }

  async #ask<T>(keys: readonly string[], query: (deadline: Deadline) => Promise<T>): Promise<T> {
    if (this.#patience.fault) throw this.#patience.fault;
    const deadline = deadlineIn(this.#patience.msLeft);
    try {
      const prerequisite = this.#audit.prerequisite(keys);
      if (prerequisite) await beforeDeadline(prerequisite, deadline);
      return await query(deadline);
    } catch (error) {
      throw (this.#patience.fault = this.#audit.reportFault(error));
    } finally {
      this.#patience.msLeft = timeLeft(deadline);
    }
  }

  #throwUnlessTolerated(error: unknown): void {
    if (!(this.#audit.toleratesFaults && error instanceof AuditStoreError)) throw error;
  }
}
