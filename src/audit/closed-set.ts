import { FingerprintSet } from './fingerprint-set';
import { scanUsage } from './scan';
import type { Usage } from './usage';

/** What this process believes to be closed. It saves queries; the store has the last word. */
export class ClosedSet {
  readonly #cap: number;
  #known = new FingerprintSet();
  #loading: FingerprintSet | undefined;

  constructor(cap: number) {
    this.#cap = cap;
  }

  has(key: string): boolean {
    return this.#known.has(key);
  }

  /** Takes note of a count that the store gave. */
  learn(key: string, count: number): void {
    if (count >= this.#cap) {
      this.#known.add(key);
      this.#loading?.add(key);
    } else {
      this.#known.delete(key);
      this.#loading?.delete(key);
    }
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
