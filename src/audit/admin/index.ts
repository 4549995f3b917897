import type { Knex } from 'knex';
import { Database } from '../database/database';
import { deadlineIn } from '../database/deadline';
import { scanUsage } from '../database/scan';
import { createKeying, type Keying } from '../keys';
import { capOf, timeoutOf, type AuditOptions } from '../options';
import { reportScope, type ScopeReport } from '../report';
import { listScopes, verifyScope } from '../scopes';
import { mergeUsage, type MergeOptions, type MergeResult, type UsageRow } from './merge';
import { migrate } from './migrate';

export { DEFAULT_CAP, NO_CAP } from '../options';
export { aScope, DEFAULT_SCOPE } from '../scopes';
export type { UsageRow };

/** Work on a whole store, for the command. Nothing is loaded, and only `merge` changes a count. */
export class StoreAdmin {
  readonly keying: Keying;
  readonly cap: number;
  readonly #database: Database;
  readonly #timeoutMs: number;

  constructor(options: Omit<AuditOptions, 'scope'>) {
    this.#database = new Database(options.auditStore as Knex);
    this.keying = createKeying(options.auditSecret);
    this.cap = capOf(options);
    this.#timeoutMs = timeoutOf(options);
  }

  /** Resolves to the names of the migrations that it ran. */
  migrate(): Promise<string[]> {
    return migrate(this.#database, this.#timeoutMs);
  }

  /** Each scope, in order, with the id of its key or `null`. */
  scopes(): Promise<Map<string, string | null>> {
    return listScopes(this.#database, deadlineIn(this.#timeoutMs));
  }

  /** Rejects if the scope is keyed with another secret. Resolves to whether the store has it. */
  verify(scope: string): Promise<boolean> {
    const deadline = deadlineIn(this.#timeoutMs);
    return this.#database.use(deadline, (connection) =>
      verifyScope(connection, scope, this.keying.keyId, deadline),
    );
  }

  /** It needs no secret: `keyId` is the one that `scopes()` gave. */
  report(scope: string, keyId: string | null): Promise<ScopeReport> {
    return reportScope(this.#database, scope, keyId !== null, this.cap);
  }

  /** Gives the keys in use, in order, a page at a time. */
  scan(
    scope: string,
    onPage: (rows: { key: string; count: number }[]) => Promise<void>,
  ): Promise<void> {
    return scanUsage(this.#database, {
      scope,
      minCount: 1,
      sorted: true,
      async onPage(rows) {
        await onPage(rows.map((row) => ({ key: String(row.topology), count: Number(row.count) })));
        return true;
      },
    });
  }

  /** Takes in rows from elsewhere, all or nothing. */
  merge(rows: AsyncIterable<UsageRow>, options: MergeOptions): Promise<MergeResult> {
    return mergeUsage(this.#database, rows, options);
  }
}
