import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { checkValue } from '../../core/options';
import { Deadline } from '../../runtime/deadline';
import type { Connection } from '../database/connection';
import { Database } from '../database/database';
import { SCOPES, USAGE } from '../database/dialects';
import { scanUsage } from '../database/scan';
import { AuditStoreError } from '../errors';
import { convertKey, Keyring, type AuditSecret } from '../keys';
import { aKnexInstance, anAuditSecret, type AuditStore } from '../options';
import { listScopes, readKeyId } from '../scopes';
import { LONG_MS, SHORT_MS, Staging } from './staging';

/** How many scopes, and how many of their rows, a rekey has changed. */
export interface RekeyResult {
  scopes: number;
  rows: number;
}

// Claims get a turn between scopes. This is long enough for one that polls a locked SQLite file.
const MAX_PAUSE_MS = 50;

/**
 * Brings every scope up to the whole list of secrets, each scope all or nothing. Sign-ups may go
 * on, provided that every instance has the same list. It can be run again.
 *
 * @param auditStore The store's Knex instance.
 * @param secrets The list that the policies have as `auditSecret`, oldest first.
 * @returns How many scopes and rows it changed.
 * @throws `ERR_AUDIT_SECRET_MISMATCH`, before any change, if the list does not open every scope;
 * `ERR_AUDIT_STORE_UNAVAILABLE` if the store fails; `ERR_INVALID_OPTION` for a bad argument.
 * @example await rekeyStore(audit, [oldSecret, newSecret]);
 */
export async function rekeyStore(
  auditStore: AuditStore,
  secrets: AuditSecret,
): Promise<RekeyResult> {
  checkValue('rekeyStore: the store', auditStore, aKnexInstance);
  checkValue('rekeyStore: the secrets', secrets, anAuditSecret);
  return rekey(new Database(auditStore as Knex), new Keyring(secrets));
}

interface RekeyOptions {
  /** The one scope to rekey, in place of all. */
  only?: string;
  /** Hears how many rows have been read so far. */
  onProgress?: (rows: number) => void;
}

/** `rekeyStore()` for the command, which has checked its arguments and shows progress. */
export async function rekey(
  database: Database,
  keyring: Keyring,
  { only, onProgress }: RekeyOptions = {},
): Promise<RekeyResult> {
  // Opening every scope first means that a wrong secret changes none.
  const scopesBehind = async (): Promise<string[]> =>
    [...(await listScopes(database, new Deadline(SHORT_MS)))]
      .filter(([scope]) => only === undefined || scope === only)
      .filter(([scope, keyId]) => keyring.open(scope, keyId) !== keyring.newest)
      .map(([scope]) => scope);

  if (only === undefined) await refuseStrayCounts(database);
  const done = { scopes: 0, rows: 0 };
  for (const scope of await scopesBehind()) {
    const start = performance.now();
    const rows = await database.use(new Deadline(SHORT_MS), (connection) =>
      connection.transaction(
        SHORT_MS,
        () => rekeyScope(connection, scope, keyring, (read) => onProgress?.(done.rows + read)),
        connection.dialect.beginRekey,
      ),
    );
    if (rows === undefined) continue;
    done.scopes++;
    done.rows += rows;
    await sleep(Math.min(performance.now() - start, MAX_PAUSE_MS));
  }

  const [left] = await scopesBehind();
  if (left === undefined) return done;
  throw new AuditStoreError(
    `the scope ${JSON.stringify(left)} was not rekeyed. Give every instance the whole list of ` +
      'secrets, connect with their character set, and rekey again',
  );
}

/**
 * Earlier releases went on counting in a scope whose row was deleted. Nothing says how those counts
 * are keyed, and to pass over them would leave them open in a store that is called rekeyed.
 */
async function refuseStrayCounts(database: Database): Promise<void> {
  const sql = `SELECT scope FROM (SELECT DISTINCT scope FROM ${USAGE}) u
    WHERE NOT EXISTS (SELECT 1 FROM ${SCOPES} s WHERE s.scope = u.scope) LIMIT 1`;
  const [stray] = await database.select(sql, [], new Deadline(LONG_MS));
  if (!stray) return;
  throw new AuditStoreError(
    `the scope ${JSON.stringify(String(stray.scope))} has counts but no row in ${SCOPES}. Delete ` +
      'them, or add that row with the key_id that they were made under, and rekey again',
  );
}

/** Resolves to the number of rows, or to `undefined` if the scope is gone or already rekeyed. */
async function rekeyScope(
  connection: Connection,
  scope: string,
  keyring: Keyring,
  onProgress: (rows: number) => void,
): Promise<number | undefined> {
  const { newest } = keyring;
  const { updateLock } = connection.dialect;
  const keyId = await readKeyId(connection, scope, new Deadline(SHORT_MS), updateLock);
  if (keyId === undefined || keyId === newest.keyId) return undefined;
  const present = keyring.open(scope, keyId);

  const setKeyId = `UPDATE ${SCOPES} SET key_id = ? WHERE scope = ?`;
  await connection.run(setKeyId, [newest.keyId, scope], new Deadline(SHORT_MS));
  const staging = await Staging.create(connection);
  await scanUsage(connection, {
    scope,
    minCount: 0,
    async onPage(rows) {
      for (const { key, count } of rows) {
        await staging.add(scope, convertKey(key, present, newest), count);
      }
      onProgress(staging.rows);
    },
  });
  await connection.run(`DELETE FROM ${USAGE} WHERE scope = ?`, [scope], new Deadline(LONG_MS));
  await staging.moveToUsage();
  return staging.rows;
}
