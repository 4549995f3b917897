import { FingerprintSet } from './fingerprint-set';
import { scanUsage } from '../database/scan';
import type { Usage } from '../database/usage';

/** What this process believes to be closed. It saves queries; the store has the last word. */
export class ClosedSet {
  readonly #cap: number;
  #known = new FingerprintSet();
  #loading: FingerprintSet | undefined;
  #closings = 0;

  constructor(cap: number) {
    this.#cap = cap;
  }

  has(key: string): boolean {
    return this.#known.has(key);
  }

  /**
   * Call it before a query, and its result with each count that the query gives. An answer can be
   * overtaken by a claim's, so it opens nothing if anything has been closed in the meantime.
   */
  listen(): (key: string, count: number) => void {
    const closings = this.#closings;
    return (key, count) => {
      if (count >= this.#cap) {
        this.#closings++;
        this.#known.add(key);
        this.#loading?.add(key);
      } else if (closings === this.#closings) {
        this.#known.delete(key);
        this.#loading?.delete(key);
      }
    };
  }

  /** Replaces the set once all of it is read, so a failure keeps the old one. `false` if stopped. */
  async load({ database, scope }: Usage, isWanted: () => boolean): Promise<boolean> {
    const loading = (this.#loading = new FingerprintSet());
    try {
      await scanUsage(database, {
        scope,
        minCount: this.#cap,
        sorted: false,
        onPage(rows) {
          for (const { topology } of rows) loading.add(topology as string);
          return isWanted();
        },
      });
      if (isWanted()) this.#known = loading;
      return isWanted();
    } finally {
      this.#loading = undefined;
    }
  }
}
