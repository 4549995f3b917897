import type { ClosedSet } from './closed/closed-set';
import type { Database } from './database/database';
import { beforeDeadline, deadlineIn, timeLeft, type Deadline } from './database/deadline';
import { addUse, readCounts, removeUse } from './database/usage';
import { AuditStoreError } from './errors';
import type { Keying } from './keys';
import { NO_CAP } from './options';
import type { VerifiedScopes } from './scopes';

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

/** What all the requests of one policy share. */
export interface Store {
  readonly database: Database;
  readonly keying: Keying;
  readonly scopes: VerifiedScopes;
  readonly closedSet: ClosedSet;
  /** The releases under way, each with its row. */
  readonly releases: Map<Promise<void>, { scope: string; key: string }>;
  readonly cap: number;
  readonly timeoutMs: number;
  readonly toleratesFaults: boolean;
  /** Hears that the database is up, so that a failed start-up can be tried again. */
  onAnswer(): void;
  /** Emits the fault, and gives it as an error that holds no secret. */
  reportFault(error: unknown): Error;
}

/**
 * Checks and claims for one request, in one scope. They share one `storeTimeoutMs`, and after
 * a fault the store is not asked again, so an outage costs a request one wait and one event.
 */
export class Counts {
  readonly #store: Store;
  readonly #keys = new Map<string, string>();
  #lastRead: Map<string, number> | undefined;
  #msLeft: number;
  #fault: Error | undefined;

  constructor(
    store: Store,
    readonly scope: string,
  ) {
    this.#store = store;
    this.#msLeft = store.timeoutMs;
  }

  /** Takes one use if the topology is under the cap. One statement does both, so no race is lost. */
  async claim(topology: string, { enforce }: { enforce: boolean }): Promise<ClaimOutcome> {
    const { cap, toleratesFaults } = this.#store;
    const key = this.#keyOf(topology);
    let released: Promise<void> | undefined;
    const release = (): Promise<void> => (released ??= this.#release(key));
    // A use that is added after its request was turned away belongs to nobody.
    const onLate = toleratesFaults ? undefined : () => void release();
    try {
      const count = await this.#add(key, enforce ? cap : NO_CAP, onLate);
      if (count === undefined) return { claim: null, pastCap: true };
      return { claim: { release }, pastCap: count > cap };
    } catch (error) {
      this.#throwUnlessTolerated(error);
      return { claim: EMPTY_CLAIM, pastCap: false };
    }
  }

  async record(topology: string): Promise<void> {
    try {
      await this.#add(this.#keyOf(topology), NO_CAP);
    } catch (error) {
      this.#throwUnlessTolerated(error);
    }
  }

  /** By this process's memory alone. */
  seemsOpen(topology: string): boolean {
    return !this.#store.closedSet.has(this.scope, this.#keyOf(topology));
  }

  /**
   * Asks the store unless the scope's closed set is loaded and lacks the topology. The same query
   * reads the counts of `others`, to save `firstOpen` a later one.
   */
  isOpen(topology: string, others: () => readonly string[]): boolean | Promise<boolean> {
    const { closedSet, scopes, cap } = this.#store;
    const seemsOpen = this.seemsOpen(topology);
    const isKnown = cap === NO_CAP || closedSet.isLoaded(this.scope);
    if (seemsOpen && isKnown && scopes.has(this.scope)) return true;
    return this.#read([topology, ...others()]).then(
      ([count = 0]) => count < cap,
      (error: unknown) => {
        if (!seemsOpen && error instanceof AuditStoreError) return false;
        this.#throwUnlessTolerated(error);
        return true;
      },
    );
  }

  /** The index of the first that the store calls open, -1 for none, or `undefined` in an outage. */
  async firstOpen(topologies: readonly string[]): Promise<number | undefined> {
    const { cap } = this.#store;
    if (cap === NO_CAP) return 0;
    const known = topologies.flatMap((topology) => this.#lastRead?.get(topology) ?? []);
    try {
      const counts = known.length === topologies.length ? known : await this.#read(topologies);
      return counts.findIndex((count) => count < cap);
    } catch (error) {
      if (error instanceof AuditStoreError) return undefined;
      throw error;
    }
  }

  async usageOf(topology: string): Promise<number> {
    return (await this.#read([topology]))[0] ?? 0;
  }

  // A hint search meets some topologies more than once, and an HMAC is most of their cost.
  #keyOf(topology: string): string {
    const { keyId, keyOf } = this.#store.keying;
    if (keyId === null) return topology;
    let key = this.#keys.get(topology);
    if (key === undefined) this.#keys.set(topology, (key = keyOf(topology)));
    return key;
  }

  async #add(key: string, cap: number, onLate?: () => void): Promise<number | undefined> {
    const { database, closedSet } = this.#store;
    const learn = closedSet.listen(this.scope);
    const count = await this.#ask('bind', [key], (deadline) =>
      addUse(database, this.scope, key, cap, deadline, onLate),
    );
    learn(key, count ?? cap);
    return count;
  }

  /** It is never tried again, as a failed attempt may have counted. */
  #release(key: string): Promise<void> {
    const { database, closedSet, releases, timeoutMs, toleratesFaults } = this.#store;
    const learn = closedSet.listen(this.scope);
    const releasing = removeUse(database, this.scope, key, deadlineIn(timeoutMs)).then(
      (count) => {
        learn(key, count);
      },
      (error: unknown) => {
        const fault = this.#store.reportFault(error);
        if (!toleratesFaults) throw fault;
      },
    );
    const forget = (): boolean => releases.delete(releasing);
    releases.set(releasing, { scope: this.scope, key });
    releasing.then(forget, forget);
    return releasing;
  }

  async #read(topologies: readonly string[]): Promise<number[]> {
    const { database, closedSet } = this.#store;
    const keys = topologies.map((topology) => this.#keyOf(topology));
    const learn = closedSet.listen(this.scope);
    const counts = await this.#ask('verify', keys, (deadline) =>
      readCounts(database, this.scope, keys, deadline),
    );
    const read = (this.#lastRead = new Map<string, number>());
    counts.forEach((count, index) => {
      learn(keys[index] as string, count);
      read.set(topologies[index] as string, count);
    });
    return counts;
  }

  /** Runs a query once the scope's secret is checked. Only a write may `bind` a new scope. */
  async #ask<T>(
    check: 'verify' | 'bind',
    keys: readonly string[],
    query: (deadline: Deadline) => Promise<T>,
  ): Promise<T> {
    if (this.#fault) throw this.#fault;
    const { scopes, releases } = this.#store;
    const deadline = deadlineIn(this.#msLeft);
    try {
      if (!scopes.has(this.scope)) await scopes[check](this.scope, deadline);
      if (releases.size > 0) {
        // A person who tries again at once must find the topology open.
        const ours = [...releases].filter(
          ([, { scope, key }]) => scope === this.scope && keys.includes(key),
        );
        await beforeDeadline(Promise.allSettled(ours.map(([releasing]) => releasing)), deadline);
      }
      const result = await query(deadline);
      this.#store.onAnswer();
      return result;
    } catch (error) {
      throw (this.#fault = this.#store.reportFault(error));
    } finally {
      this.#msLeft = timeLeft(deadline);
    }
  }

  #throwUnlessTolerated(error: unknown): void {
    if (!(this.#store.toleratesFaults && error instanceof AuditStoreError)) throw error;
  }
}
