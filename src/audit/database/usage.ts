// Each function is one statement, so the database decides every race.
import type { Database } from './database';
import type { Deadline } from './deadline';
import { USAGE } from './dialects';

/** The new count, or `undefined` if the cap was reached. `onLate` hears of a use added late. */
export async function addUse(
  database: Database,
  scope: string,
  key: string,
  cap: number,
  deadline: Deadline,
  onLate?: () => void,
): Promise<number | undefined> {
  const { addUse: sql, newCount } = database.dialect;
  const result = await database.use(deadline, (connection) =>
    connection.run(sql, [scope, key, cap], deadline, (late) => {
      if (newCount(late) !== undefined) onLate?.();
    }),
  );
  return newCount(result);
}

/** The new count, which is never below zero. */
export async function removeUse(
  database: Database,
  scope: string,
  key: string,
  deadline: Deadline,
): Promise<number> {
  const { removeUse: sql, newCount } = database.dialect;
  const result = await database.use(deadline, (connection) =>
    connection.run(sql, [scope, key], deadline),
  );
  return newCount(result) ?? 0;
}

/** The count of each key, in the same order. */
export async function readCounts(
  database: Database,
  scope: string,
  keys: readonly string[],
  deadline: Deadline,
): Promise<number[]> {
  const sql = `SELECT topology, count FROM ${USAGE}
    WHERE scope = ? AND topology IN (${keys.map(() => '?').join(', ')}) ${database.dialect.allRows}`;
  const rows = await database.select(sql, [scope, ...keys], deadline);
  const counts = new Map(rows.map(({ topology, count }) => [String(topology), Number(count)]));
  return keys.map((key) => counts.get(key) ?? 0);
}
