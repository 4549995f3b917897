import type { Database } from '../database/database';
import { scanUsage } from '../database/scan';
import { FingerprintSet } from './fingerprint-set';

// About 4 MB. Past this the tenants' set starts afresh, which costs queries and nothing else.
export const MAX_TENANT_KEYS = 200_000;

/**
 * What this process believes to be closed. It saves queries; the store has the last word. The
 * policy's own scope is loaded whole. Of other scopes it has only what recent answers showed. Its
 * keys are always those of the newest keying, so it stays right when a scope is rekeyed.
 */
export class ClosedSet {
  readonly #cap: number;
  readonly #ownScope: string | undefined;
  #own = new FingerprintSet();
  #loading: FingerprintSet | undefined;
  #isLoaded = false;
  #tenants = new FingerprintSet();
  #closings = 0;

  constructor(cap: number, ownScope: string | undefined) {
    this.#cap = cap;
    this.#ownScope = ownScope;
  }

  isLoaded(scope: string): boolean {
    return this.#isLoaded && scope === this.#ownScope;
  }

  has(scope: string, key: string): boolean {
    return scope === this.#ownScope ? this.#own.has(key) : this.#tenants.has(`${key} ${scope}`);
  }

  /**
   * Call this before a query. It gives a function to call with each count in the answer. Answers
   * can come out of order, so a low count reopens nothing if any topology has closed meanwhile.
   */
  expectCounts(scope: string): (key: string, count: number) => void {
    const closings = this.#closings;
    return (key, count) => {
      if (count >= this.#cap) {
        this.#closings++;
        this.#change('add', scope, key);
      } else if (closings === this.#closings) {
        this.#change('delete', scope, key);
      }
    };
  }

  /** Replaces the own scope's set once all of it is read, so a failure keeps the old one. */
  async load(
    database: Database,
    toNewest: (key: string) => string,
    signal?: AbortSignal,
  ): Promise<void> {
    if (this.#ownScope === undefined) return;
    const loading = (this.#loading = new FingerprintSet());
    try {
      await scanUsage(database, {
        scope: this.#ownScope,
        minCount: this.#cap,
        signal,
        onPage(rows) {
          for (const { key } of rows) loading.add(toNewest(key));
        },
      });
      if (signal?.aborted) return;
      this.#own = loading;
      this.#isLoaded = true;
    } finally {
      this.#loading = undefined;
    }
  }

  #change(change: 'add' | 'delete', scope: string, key: string): void {
    if (scope === this.#ownScope) {
      this.#own[change](key);
      this.#loading?.[change](key);
    } else {
      if (this.#tenants.size >= MAX_TENANT_KEYS) this.#tenants = new FingerprintSet();
      this.#tenants[change](`${key} ${scope}`);
    }
  }
}
