import type { Expectation } from '../core/options';
import type { Connection } from './database/connection';
import type { Database } from './database/database';
import type { Deadline } from './database/deadline';
import { SCOPES, USAGE, type Row } from './database/dialects';
import { AuditSecretMismatchError, AuditStoreError } from './errors';

export const DEFAULT_SCOPE = 'users';

// A scope that has been forgotten costs one more query at its next use.
export const MAX_VERIFIED_SCOPES = 25_000;

// PostgreSQL cannot store NUL, and lone surrogates would all become the same character.
export const aScope: Expectation = [
  'text of 1 to 255 characters',
  (value) => typeof value === 'string' && /^[^\0\p{Cs}]{1,255}$/u.test(value),
];

// Naming the usage table shows at once if it is missing, locked or not granted.
const SELECT_SCOPES = `SELECT scope, key_id AS id, (SELECT 1 FROM ${USAGE} WHERE 1 = 0) AS probe
  FROM ${SCOPES}`;

const keyIdOf = ({ id }: Row): string | null => id as string | null;

/** The scopes that are known to be keyed as this policy keys them. */
export class VerifiedScopes {
  readonly #database: Database;
  readonly #keyId: string | null;
  #scopes = new Set<string>();

  constructor(database: Database, keyId: string | null) {
    this.#database = database;
    this.#keyId = keyId;
  }

  has(scope: string): boolean {
    return this.#scopes.has(scope);
  }

  verify(scope: string, deadline: Deadline): Promise<void> {
    return this.#check(verifyScope, scope, deadline);
  }

  bind(scope: string, deadline: Deadline): Promise<void> {
    return this.#check(bindScope, scope, deadline);
  }

  /**
   * Verifies the tenants in one query. Some of a store's scopes may be another policy's, but if
   * it has keyed ones and none is ours, the secret is wrong or missing.
   */
  async load(deadline: Deadline): Promise<void> {
    const keyId = this.#keyId;
    const rows = await this.#database.select(
      `${SELECT_SCOPES} WHERE COALESCE(key_id, 'none') = ? LIMIT ${MAX_VERIFIED_SCOPES}`,
      [keyId ?? 'none'],
      deadline,
    );
    this.#scopes = new Set(rows.map(({ scope }) => String(scope)));
    if (rows.length > 0) return;
    const anyKeyed = `${SELECT_SCOPES} WHERE key_id IS NOT NULL LIMIT 1`;
    const [other] = await this.#database.select(anyKeyed, [], deadline);
    if (other) requireKey(other, keyId);
  }

  async #check(check: typeof verifyScope, scope: string, deadline: Deadline): Promise<void> {
    try {
      const exists = await this.#database.use(deadline, (connection) =>
        check(connection, scope, this.#keyId, deadline),
      );
      if (!exists || this.#scopes.has(scope)) return;
      if (this.#scopes.size >= MAX_VERIFIED_SCOPES) this.#scopes.clear();
      this.#scopes.add(scope);
    } catch (error) {
      if (error instanceof AuditSecretMismatchError) this.#scopes.delete(scope);
      throw error;
    }
  }
}

/** Each scope, in order, with the id of its key or `null`. */
export async function listScopes(
  database: Database,
  deadline: Deadline,
): Promise<Map<string, string | null>> {
  const sql = `${SELECT_SCOPES} ORDER BY scope ${database.dialect.allRows}`;
  const rows = await database.select(sql, [], deadline);
  return new Map(rows.map((row) => [String(row.scope), keyIdOf(row)]));
}

/** Throws if the scope is keyed otherwise. Resolves to whether the store knows the scope. */
export async function verifyScope(
  connection: Connection,
  scope: string,
  keyId: string | null,
  deadline: Deadline,
): Promise<boolean> {
  const [row] = await connection.select(`${SELECT_SCOPES} WHERE scope = ?`, [scope], deadline);
  if (row) requireKey(row, keyId);
  return row !== undefined;
}

/** `verifyScope`, but a new scope is first tied to this key. Of two that race, one wins. */
export async function bindScope(
  connection: Connection,
  scope: string,
  keyId: string | null,
  deadline: Deadline,
): Promise<true> {
  if (await verifyScope(connection, scope, keyId, deadline)) return true;
  const added = await connection.select(connection.dialect.addScope, [scope, keyId], deadline);
  if (added.length > 0 || (await verifyScope(connection, scope, keyId, deadline))) return true;
  throw new AuditStoreError('another connection was creating the same scope');
}

function requireKey(row: Row, keyId: string | null): void {
  if (keyIdOf(row) === keyId) return;
  throw new AuditSecretMismatchError(String(row.scope), keyIdOf(row), keyId);
}
