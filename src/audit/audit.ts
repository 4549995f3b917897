import type { Knex } from 'knex';
import type { Emit } from '../core/events';
import { handled } from '../core/rules/rule';
import { ClosedSet } from './closed/closed-set';
import { Counts, type Store } from './counts';
import { Database } from './database/database';
import { deadlineIn, despiteBusyLoop } from './database/deadline';
import { toStoreError } from './errors';
import { createKeying, type Keying } from './keys';
import { capOf, NO_CAP, timeoutOf, type AuditOptions } from './options';
import { reportScope, type ScopeReport } from './report';
import { DEFAULT_SCOPE, VerifiedScopes } from './scopes';
import { warnIfBesidePasswords } from './separation';

/** A policy's store, from start-up to shutdown. The checks and claims are in counts.ts. */
export class Audit implements Store {
  readonly database: Database;
  readonly keying: Keying;
  readonly scopes: VerifiedScopes;
  readonly closedSet: ClosedSet;
  readonly releases: Store['releases'] = new Map();
  readonly cap: number;
  readonly timeoutMs: number;
  readonly toleratesFaults: boolean;

  readonly #emit: Emit;
  /** A policy with a scope for each request has none of its own. */
  readonly #ownScope: string | undefined;
  readonly #countsByRequest = new WeakMap<object, Counts>();
  /** Aborted by `close()`. Without `start()` nothing is loaded, which suits a single look-up. */
  #running: AbortController | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isLoaded = false;
  #loading: Promise<void> | undefined;
  #nextLoad: Promise<void> | undefined;

  constructor(options: Omit<AuditOptions, 'scope'> & { scope?: unknown }, emit: Emit) {
    const { scope = DEFAULT_SCOPE, ...rest } = options;
    this.#ownScope = typeof scope === 'string' ? scope : undefined;
    this.#emit = emit;
    this.database = new Database(options.auditStore as Knex);
    this.keying = createKeying(options.auditSecret);
    this.cap = capOf(rest);
    this.timeoutMs = timeoutOf(rest);
    this.toleratesFaults = options.onStoreError === 'allow';
    this.scopes = new VerifiedScopes(this.database, this.keying.keyId);
    this.closedSet = new ClosedSet(this.cap, this.#ownScope);
  }

  start(refreshIntervalMs = 0): void {
    this.#running = new AbortController();
    void this.refresh();
    if (refreshIntervalMs === 0) return;
    this.#timer = setInterval(() => void (this.#loading ?? this.refresh()), refreshIntervalMs);
    this.#timer.unref();
  }

  /** All the chains of one request get the same, and so share one deadline. */
  countsFor(scope: string, request?: object): Counts {
    let counts = request && this.#countsByRequest.get(request);
    if (counts?.scope !== scope) counts = new Counts(this, scope);
    if (request) this.#countsByRequest.set(request, counts);
    return counts;
  }

  async report(scope: string): Promise<ScopeReport> {
    if (!this.scopes.has(scope)) await this.scopes.verify(scope, deadlineIn(this.timeoutMs));
    return reportScope(this.database, scope, this.keying.keyId !== null, this.cap);
  }

  ready(): Promise<void> {
    const isVerified = this.#ownScope === undefined || this.scopes.has(this.#ownScope);
    return this.#isLoaded && isVerified ? Promise.resolve() : (this.#loading ?? this.refresh());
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
    this.#running?.abort();
    this.#running = undefined;
    await Promise.allSettled([this.#loading, this.#nextLoad, ...this.releases.keys()]);
  }

  onAnswer(): void {
    if (this.#running && !this.#isLoaded && !this.#loading) void this.refresh();
  }

  reportFault(error: unknown): Error {
    const fault = toStoreError(error);
    this.#emit({ type: 'fault', code: fault.code, message: fault.message });
    return fault;
  }

  async #load(): Promise<void> {
    const [scope, signal] = [this.#ownScope, this.#running?.signal];
    try {
      await despiteBusyLoop(this.timeoutMs, (deadline) =>
        scope === undefined ? this.scopes.load(deadline) : this.scopes.bind(scope, deadline),
      );
      if (this.cap !== NO_CAP) await this.closedSet.load(this.database, signal);
      if (this.#isLoaded || signal?.aborted) return;
      await warnIfBesidePasswords(this.database, this.timeoutMs, this.#emit);
      this.#isLoaded = true;
    } catch (error) {
      throw this.reportFault(error);
    }
  }
}
