import type { Knex } from 'knex';
import type { Emit } from '../core/events';
import { handled } from '../core/rules/rule';
import { ClosedSet } from './closed/closed-set';
import { Counts } from './counts';
import { Database } from './database/database';
import { deadlineIn, type Deadline } from './database/deadline';
import { AuditSecretMismatchError, toStoreError } from './errors';
import { createKeying, type Keying } from './keys';
import { NO_CAP, type AuditOptions } from './options';
import { reportScope, type ScopeReport } from './report';
import { bindScope, DEFAULT_SCOPE, verifyScope } from './scopes';
import { warnIfBesidePasswords } from './separation';
import { Usage } from './database/usage';

/** How much longer a request may wait for the store, and the fault that ended its wait. */
export interface Patience {
  msLeft: number;
  fault?: Error;
}

/** A policy's standing with its store: the scope's key, the closed set and the work under way. */
export class Audit {
  readonly usage: Usage;
  readonly keying: Keying;
  readonly closedSet: ClosedSet;
  readonly cap: number;
  readonly timeoutMs: number;
  readonly toleratesFaults: boolean;

  readonly #emit: Emit;
  readonly #releasing = new Map<Promise<unknown>, string>();
  readonly #patience = new WeakMap<object, Patience>();
  /** A started policy binds a new scope to its key. A single look-up only checks it. */
  #started = false;
  #timer: NodeJS.Timeout | undefined;
  #verified = false;
  #verifying: Promise<void> | undefined;
  #loaded = false;
  #loading: Promise<void> | undefined;
  #nextLoad: Promise<void> | undefined;
  /** Calls of `close()`. A load ends if this changes, and none starts by itself after the first. */
  #stops = 0;

  constructor(options: Omit<AuditOptions, 'scope'> & { scope?: unknown }, emit: Emit) {
    const { maxTopoUse = 1 } = options;
    const scope = typeof options.scope === 'string' ? options.scope : DEFAULT_SCOPE;
    this.usage = new Usage(new Database(options.auditStore as Knex), scope);
    this.keying = createKeying(options.auditSecret);
    this.cap = maxTopoUse === 0 ? NO_CAP : maxTopoUse;
    this.closedSet = new ClosedSet(this.cap);
    this.timeoutMs = options.storeTimeoutMs ?? 2000;
    this.toleratesFaults = options.onStoreError === 'allow';
    this.#emit = emit;
  }

  get isLoaded(): boolean {
    return this.#loaded;
  }

  /** Until this is called nothing is loaded or written, which suits a single look-up. */
  start(refreshIntervalMs = 0): void {
    this.#started = true;
    this.#loadInBackground();
    if (refreshIntervalMs === 0) return;
    this.#timer = setInterval(() => {
      this.#loadInBackground();
    }, refreshIntervalMs).unref();
  }

  countsFor(scope: string, request?: object): Counts {
    this.#requireOwn(scope);
    return new Counts(this, request);
  }

  async report(scope: string): Promise<ScopeReport> {
    this.#requireOwn(scope);
    await this.prerequisite([]);
    return reportScope(this.usage.database, scope, this.keying.keyId !== null, this.cap);
  }

  #requireOwn(scope: string): void {
    if (scope !== this.usage.scope) throw new Error('This store serves one scope only.');
  }

  ready(): Promise<void> {
    return this.#loaded && this.#verified ? Promise.resolve() : (this.#loading ?? this.refresh());
  }

  refresh(): Promise<void> {
    // A load under way may have missed a recent write, so one more follows it.
    if (this.#loading) {
      const loadAgain = (): Promise<void> => {
        this.#nextLoad = undefined;
        return this.#loading ?? this.refresh();
      };
      return (this.#nextLoad ??= handled(this.#loading.then(loadAgain, loadAgain)));
    }
    this.#loading = this.#load().finally(() => (this.#loading = undefined));
    return handled(this.#loading);
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#stops++;
    await Promise.allSettled([this.#loading, this.#nextLoad, ...this.#releasing.keys()]);
  }

  /**
   * What must end before these keys are read or written, if anything: the check of the secret,
   * and releases of the same keys, so that a person who tries again at once finds them open.
   */
  prerequisite(keys: readonly string[]): Promise<unknown> | undefined {
    if (!this.#verified || !this.#loaded) return this.#catchUp(keys);
    return this.#releasesOf(keys);
  }

  /** Gives one use back. It is never tried again, as a failed attempt may have counted. */
  release(key: string): Promise<void> {
    const learn = this.closedSet.listen();
    const releasing = this.usage
      .remove(key, this.deadline())
      .then(
        (count) => {
          learn(key, count);
        },
        (error: unknown) => {
          const fault = this.reportFault(error);
          if (!this.toleratesFaults) throw fault;
        },
      )
      .finally(() => this.#releasing.delete(releasing));
    this.#releasing.set(releasing, key);
    return handled(releasing);
  }

  /** All the chains of one request share theirs. */
  patienceOf(request: object | undefined): Patience {
    const patience = (request && this.#patience.get(request)) ?? { msLeft: this.timeoutMs };
    if (request) this.#patience.set(request, patience);
    return patience;
  }

  deadline(): Deadline {
    return deadlineIn(this.timeoutMs);
  }

  reportFault(error: unknown): Error {
    const fault = toStoreError(error);
    this.#emit({ type: 'fault', code: fault.code, message: fault.message });
    return fault;
  }

  #releasesOf(keys: readonly string[]): Promise<unknown> | undefined {
    if (this.#releasing.size === 0) return undefined;
    const sameKeys = [...this.#releasing].filter(([, key]) => keys.includes(key));
    return Promise.allSettled(sameKeys.map(([releasing]) => releasing));
  }

  async #catchUp(keys: readonly string[]): Promise<void> {
    if (!this.#verified) await this.#verify();
    if (!this.#loaded && this.#started && this.#stops === 0) this.#loadInBackground();
    await this.#releasesOf(keys);
  }

  #verify(): Promise<void> {
    const { database, scope } = this.usage;
    const deadline = this.deadline();
    const check = this.#started ? bindScope : verifyScope;
    this.#verifying ??= database
      .use<unknown>(deadline, (connection) => check(connection, scope, this.keying.keyId, deadline))
      .then(
        () => {
          this.#verified = true;
        },
        (error: unknown) => {
          if (error instanceof AuditSecretMismatchError) this.#verified = false;
          throw error;
        },
      )
      .finally(() => (this.#verifying = undefined));
    return this.#verifying;
  }

  #loadInBackground(): void {
    if (!this.#loading) void this.refresh();
  }

  async #load(): Promise<void> {
    const stops = this.#stops;
    try {
      await this.#verify();
      const isWanted = (): boolean => stops === this.#stops;
      if (this.cap !== NO_CAP && !(await this.closedSet.load(this.usage, isWanted))) return;
      if (!this.#loaded) {
        await warnIfBesidePasswords(this.usage.database, this.deadline(), this.#emit);
      }
      this.#loaded = true;
    } catch (error) {
      throw this.reportFault(error);
    }
  }
}
