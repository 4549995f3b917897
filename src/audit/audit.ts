import type { Knex } from 'knex';
import type { Emit } from '../core/events';
import { handled } from '../core/rules/rule';
import { Deadline } from '../runtime/deadline';
import { ClosedSet } from './closed/closed-set';
import { Database } from './database/database';
import { toStoreError } from './errors';
import { convertKey, Keyring, type Keying } from './keys';
import { capOf, DEFAULT_SCOPE, NO_CAP, timeoutOf, type AuditOptions } from './options';
import { reportScope, type ScopeReport } from './report';
import { KnownScopes } from './scopes';
import { warnIfBesidePasswords, warnOfSecret } from './warnings';

/**
 * What all the requests of one policy share of its store, from start-up to shutdown. The checks and
 * claims themselves are in counts.ts.
 */
export class Audit {
  readonly database: Database;
  readonly keyring: Keyring;
  readonly scopes: KnownScopes;
  readonly closedSet: ClosedSet;
  /** The releases under way, each with what it gives back. */
  readonly releases = new Map<Promise<void>, { scope: string; topology: string }>();
  readonly cap: number;
  readonly timeoutMs: number;
  readonly toleratesOutages: boolean;

  readonly #emit: Emit;
  /** A policy with a scope for each request has none of its own. */
  readonly #ownScope: string | undefined;
  /** Aborted by `close()`. Without `start()` nothing is loaded, which suits a single look-up. */
  #running: AbortController | undefined;
  #timer: NodeJS.Timeout | undefined;
  #isLoaded = false;
  #loading: Promise<void> | undefined;
  #nextLoad: Promise<void> | undefined;

  constructor(options: Omit<AuditOptions, 'scope'> & { scope?: unknown }, emit: Emit) {
    const { scope = DEFAULT_SCOPE } = options;
    this.#ownScope = typeof scope === 'string' ? scope : undefined;
    this.#emit = emit;
    this.database = new Database(options.auditStore as Knex);
    this.keyring = new Keyring(options.auditSecret);
    this.cap = capOf(options);
    this.timeoutMs = timeoutOf(options);
    this.toleratesOutages = options.onStoreError === 'allow';
    this.scopes = new KnownScopes(this.database, this.keyring);
    this.closedSet = new ClosedSet(this.cap, this.#ownScope);
    warnOfSecret(options, emit);
  }

  start(refreshIntervalMs = 0): void {
    this.#running = new AbortController();
    void this.refresh();
    if (refreshIntervalMs === 0) return;
    this.#timer = setInterval(() => void (this.#loading ?? this.refresh()), refreshIntervalMs);
    this.#timer.unref();
  }

  async report(scope: string): Promise<ScopeReport> {
    const keying = await this.scopes.lookUp(scope, new Deadline(this.timeoutMs));
    const { keyId } = keying ?? this.keyring.newest;
    return reportScope(this.database, scope, keyId !== null, this.cap);
  }

  ready(): Promise<void> {
    const isKnown = this.#ownScope === undefined || this.scopes.get(this.#ownScope) !== undefined;
    return this.#isLoaded && isKnown ? Promise.resolve() : (this.#loading ?? this.refresh());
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

  /** Tries a failed start-up again. Call it when the store has shown that it is up. */
  loadIfMissing(): void {
    if (this.#running && !this.#isLoaded && !this.#loading) void this.refresh();
  }

  async close(): Promise<void> {
    clearInterval(this.#timer);
    this.#running?.abort();
    this.#running = undefined;
    await Promise.allSettled([this.#loading, this.#nextLoad, ...this.releases.keys()]);
  }

  /** Emits the fault, and gives it as an error that holds no secret. */
  reportFault(error: unknown): Error {
    const fault = toStoreError(error);
    this.#emit({ type: 'fault', code: fault.code, message: fault.message });
    return fault;
  }

  async #load(): Promise<void> {
    const signal = this.#running?.signal;
    try {
      if (this.#ownScope === undefined) await this.scopes.load(new Deadline(this.timeoutMs));
      else await this.#loadOwnScope(this.#ownScope, signal);
      if (this.#isLoaded || signal?.aborted) return;
      await warnIfBesidePasswords(this.database, new Deadline(this.timeoutMs), this.#emit);
      this.#isLoaded = true;
    } catch (error) {
      throw this.reportFault(error);
    }
  }

  async #loadOwnScope(scope: string, signal?: AbortSignal): Promise<void> {
    const { newest } = this.keyring;
    const presentKeying = (): Promise<Keying> =>
      this.scopes.ensure(scope, new Deadline(this.timeoutMs));

    const keying = await presentKeying();
    if (this.cap === NO_CAP) return;
    await this.closedSet.load(this.database, (key) => convertKey(key, keying, newest), signal);
    const wasRekeyedMeanwhile = keying !== newest && keying !== (await presentKeying());
    if (wasRekeyedMeanwhile) await this.#loadOwnScope(scope, signal);
  }
}
