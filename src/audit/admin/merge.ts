import { Deadline } from '../../runtime/deadline';
import type { Connection } from '../database/connection';
import type { Database } from '../database/database';
import { USAGE, type Dialect } from '../database/dialects';
import { AuditSecretMismatchError } from '../errors';
import { ensureScope } from '../scopes';
import { SHORT_MS, Staging } from './staging';

export interface UsageRow {
  scope: string;
  /** The topology, or its HMAC under the key with this id. */
  key: string;
  keyId: string | null;
  count: number;
}

export interface MergeOptions {
  /** Add to the stored counts. Otherwise the higher of the two stays. */
  add: boolean;
  /** Hears how many rows have been read, and then once that they are being merged. */
  onProgress?: (rows: number, step: 'reading' | 'merging') => void;
}

export interface MergeResult {
  rows: number;
  scopes: string[];
}

/** Takes in rows from elsewhere, all or nothing. Claims wait only for its last statement. */
export function mergeUsage(
  database: Database,
  rows: AsyncIterable<UsageRow>,
  { add, onProgress }: MergeOptions,
): Promise<MergeResult> {
  return database.use(new Deadline(SHORT_MS), (connection) =>
    connection.transaction(SHORT_MS, async () => {
      const staging = await Staging.create(connection);
      const keyIds = new Map<string, string | null>();
      let total = 0;
      for await (const { scope, key, keyId, count } of rows) {
        keyIds.set(scope, keyId);
        if (count > 0) await staging.add(scope, key, count);
        total++;
        onProgress?.(total, 'reading');
      }
      onProgress?.(total, 'merging');
      await holdScopes(connection, keyIds);
      await staging.moveToUsage(mergeClause(database.dialect, add));
      return { rows: total, scopes: [...keyIds.keys()].sort() };
    }),
  );
}

function mergeClause({ onConflict, insertedCount: imported }: Dialect, add: boolean): string {
  const stored = `${USAGE}.count`;
  const higher = `CASE WHEN ${imported} > ${stored} THEN ${imported} ELSE ${stored} END`;
  return `${onConflict} count = ${add ? `${stored} + ${imported}` : higher}`;
}

/** Checks that each scope has the key of its rows, and keeps a rekey out until the commit. */
async function holdScopes(
  connection: Connection,
  keyIds: ReadonlyMap<string, string | null>,
): Promise<void> {
  const { name, shareLock } = connection.dialect;
  // A write of no rows takes the table's lock, which is what a rekey waits for except on MySQL.
  const lockTable = `UPDATE ${USAGE} SET count = count WHERE 1 = 0`;
  if (name !== 'mysql') await connection.run(lockTable, [], new Deadline(SHORT_MS));
  for (const [scope, keyId] of keyIds) {
    const present = await ensureScope(connection, scope, keyId, new Deadline(SHORT_MS), shareLock);
    if (present !== keyId) throw new AuditSecretMismatchError(scope, present, keyId);
  }
}
