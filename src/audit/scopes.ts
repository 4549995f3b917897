import type { Expectation } from '../core/options';
import type { Connection } from './database/connection';
import type { Database } from './database/database';
import type { Deadline } from './database/deadline';
import { SCOPES, USAGE } from './database/dialects';
import { AuditSecretMismatchError, AuditStoreError } from './errors';

export const DEFAULT_SCOPE = 'users';

// PostgreSQL cannot store NUL, and lone surrogates would all become the same character.
export const aScope: Expectation = [
  'text of 1 to 255 characters',
  (value) => typeof value === 'string' && /^[^\0\p{Cs}]{1,255}$/u.test(value),
];

/** Each scope, in order, with the id of its key or `null`. */
export async function listScopes(
  database: Database,
  deadline: Deadline,
): Promise<Map<string, string | null>> {
  const sql = `SELECT scope, key_id AS id FROM ${SCOPES} ORDER BY scope`;
  const rows = await database.select(sql, [], deadline);
  return new Map(rows.map(({ scope, id }) => [String(scope), id as string | null]));
}

/** Throws if the scope is keyed otherwise. Resolves to whether the store knows the scope. */
export async function verifyScope(
  connection: Connection,
  scope: string,
  keyId: string | null,
  deadline: Deadline,
): Promise<boolean> {
  // Naming the usage table shows at once if it is missing or locked.
  const sql = `SELECT key_id AS id, (SELECT 1 FROM ${USAGE} WHERE 1 = 0) AS probe
    FROM ${SCOPES} WHERE scope = ?`;
  const [row] = await connection.select(sql, [scope], deadline);
  if (row && row.id !== keyId) {
    throw new AuditSecretMismatchError(scope, row.id as string | null, keyId);
  }
  return row !== undefined;
}

/** `verifyScope`, but a new scope is first tied to this key. Of two that race, one wins. */
export async function bindScope(
  connection: Connection,
  scope: string,
  keyId: string | null,
  deadline: Deadline,
): Promise<void> {
  if (await verifyScope(connection, scope, keyId, deadline)) return;
  const sql = `INSERT INTO ${SCOPES} (scope, key_id) VALUES (?, ?)
    ${connection.dialect.onConflict('scope')} key_id = ${SCOPES}.key_id`;
  await connection.run(sql, [scope, keyId], deadline);
  if (await verifyScope(connection, scope, keyId, deadline)) return;
  throw new AuditStoreError('another connection was creating the same scope');
}
