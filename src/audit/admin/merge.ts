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

const STAGED = 'password_topology_import';
const BATCH_ROWS = 500;
const BATCH_MS = 60_000;
const MERGE_MS = 3_600_000;

/**
 * Takes in rows from elsewhere, all or nothing. They first go to a temporary table, so that a bad
 * row changes nothing, repeated rows add up, and claims wait only for the last statement.
 */
export function mergeUsage(
  database: Database,
  rows: AsyncIterable<UsageRow>,
  { add, onProgress }: MergeOptions,
): Promise<MergeResult> {
  return database.use(deadlineIn(BATCH_MS), async (connection) => {
    const run = (
      sql: string,
      bindings: (string | number)[] = [],
      ms = BATCH_MS,
    ): Promise<unknown> => connection.run(sql, bindings, deadlineIn(ms));
    const stage = (batch: UsageRow[]): Promise<unknown> =>
      run(
        `INSERT INTO ${STAGED} VALUES ${batch.map(() => '(?, ?, ?)').join(', ')}`,
        batch.flatMap(({ scope, key, count }) => [scope, key, count]),
      );

    await run(
      `CREATE TEMPORARY TABLE ${STAGED} AS SELECT scope, topology, count FROM ${USAGE} WHERE 1 = 0`,
    );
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

    const { onConflict, insertedCount: imported } = connection.dialect;
    const stored = `${USAGE}.count`;
    const merged = add
      ? `${stored} + ${imported}`
      : `CASE WHEN ${imported} > ${stored} THEN ${imported} ELSE ${stored} END`;
    await connection.transaction(BATCH_MS, async () => {
      for (const [scope, keyId] of keyIds) {
        await bindScope(connection, scope, keyId, deadlineIn(BATCH_MS));
      }
      // Sorted, so that the order of the file leaves no trace in the store.
      const sql = `INSERT INTO ${USAGE} (scope, topology, count)
        SELECT * FROM (
          SELECT scope AS s, topology AS t, SUM(count) AS n FROM ${STAGED} GROUP BY scope, topology
        ) summed WHERE n > 0 ORDER BY s, t
        ${onConflict('scope, topology')} count = ${merged}`;
      await run(sql, [], MERGE_MS);
    });
    return { rows: total, scopes: [...keyIds.keys()].sort() };
  });
}
