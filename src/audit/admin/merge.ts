import { randomBytes } from 'node:crypto';
import type { Connection } from '../database/connection';
import type { Database } from '../database/database';
import { deadlineIn } from '../database/deadline';
import { USAGE } from '../database/dialects';
import { bindScope } from '../scopes';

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

// The scope and the topology, compared byte for byte. A MySQL server may require a primary key.
const STAGED_COLUMNS = {
  postgresql: 's text COLLATE "C", t text COLLATE "C"',
  mysql: 'id bigint AUTO_INCREMENT PRIMARY KEY, s varbinary(1020), t varbinary(1024)',
  sqlite3: 's text, t text',
};

const BATCH_ROWS = 500;
const BATCH_MS = 60_000;
const MERGE_MS = 3_600_000;

/**
 * Takes in rows from elsewhere, all or nothing. They first go to a temporary table, so that
 * repeated rows add up, and claims wait only for the last statement. It is all one transaction,
 * as behind a pooler nothing else stays in the session that has the table.
 */
export function mergeUsage(
  database: Database,
  rows: AsyncIterable<UsageRow>,
  options: MergeOptions,
): Promise<MergeResult> {
  return database.use(deadlineIn(BATCH_MS), (connection) =>
    connection.transaction(BATCH_MS, () => stageAndMerge(connection, rows, options)),
  );
}

async function stageAndMerge(
  connection: Connection,
  rows: AsyncIterable<UsageRow>,
  { add, onProgress }: MergeOptions,
): Promise<MergeResult> {
  const { name, onConflict, insertedCount: imported } = connection.dialect;
  // A name of its own, as a pooler's session may still hold the table of an older import.
  const staged = `password_topology_import_${randomBytes(6).toString('hex')}`;
  const run = (sql: string, bindings: (string | number)[] = [], ms = BATCH_MS): Promise<unknown> =>
    connection.run(sql, bindings, deadlineIn(ms));
  const stage = (batch: UsageRow[]): Promise<unknown> =>
    run(
      `INSERT INTO ${staged} (s, t, n) VALUES ${batch.map(() => '(?, ?, ?)').join(', ')}`,
      batch.flatMap(({ scope, key, count }) => [scope, key, count]),
    );

  await run(`CREATE TEMPORARY TABLE ${staged} (${STAGED_COLUMNS[name]}, n bigint)`);
  const keyIds = new Map<string, string | null>();
  const batch: UsageRow[] = [];
  let total = 0;
  for await (const row of rows) {
    total++;
    keyIds.set(row.scope, row.keyId);
    if (batch.push(row) < BATCH_ROWS) continue;
    await stage(batch.splice(0));
    onProgress?.(total, 'reading');
  }
  if (batch.length > 0) await stage(batch);
  onProgress?.(total, 'merging');

  // SQLite cannot wait for the write lock once a transaction has read, so this takes it first.
  if (name === 'sqlite3') await run(`UPDATE ${USAGE} SET count = count WHERE 1 = 0`);
  for (const [scope, keyId] of keyIds) {
    await bindScope(connection, scope, keyId, deadlineIn(BATCH_MS));
  }
  const stored = `${USAGE}.count`;
  const merged = add
    ? `${stored} + ${imported}`
    : `CASE WHEN ${imported} > ${stored} THEN ${imported} ELSE ${stored} END`;
  // Sorted, so that the order of the file leaves no trace in the store.
  const sql = `INSERT INTO ${USAGE} (scope, topology, count)
    SELECT * FROM (SELECT s, t, SUM(n) AS total FROM ${staged} GROUP BY s, t) summed
    WHERE total > 0 ORDER BY s, t ${onConflict} count = ${merged}`;
  await run(sql, [], MERGE_MS);
  await run(`DROP ${name === 'mysql' ? 'TEMPORARY' : ''} TABLE ${staged}`);
  return { rows: total, scopes: [...keyIds.keys()].sort() };
}
