import type { Database } from './database';
import type { Deadline } from './deadline';
import { USAGE } from './dialects';

/** One scope's counts. Each method is one statement, so the database decides every race. */
export class Usage {
  constructor(
    readonly database: Database,
    readonly scope: string,
  ) {}

  /** The new count, or `undefined` if the cap was reached. `onLate` hears of a use added late. */
  async add(
    key: string,
    cap: number,
    deadline: Deadline,
    onLate?: () => void,
  ): Promise<number | undefined> {
    const { addUse, newCount } = this.database.dialect;
    const result = await this.database.use(deadline, (connection) =>
      connection.run(addUse, [this.scope, key, cap], deadline, (late) => {
        if (newCount(late) !== undefined) onLate?.();
      }),
    );
    return newCount(result);
  }

  /** The new count, which is never below zero. */
  async remove(key: string, deadline: Deadline): Promise<number> {
    const { removeUse, newCount } = this.database.dialect;
    const result = await this.database.use(deadline, (connection) =>
      connection.run(removeUse, [this.scope, key], deadline),
    );
    return newCount(result) ?? 0;
  }

  /** The count of each key, in the same order. */
  async counts(keys: readonly string[], deadline: Deadline): Promise<number[]> {
    const sql = `SELECT topology, count FROM ${USAGE}
      WHERE scope = ? AND topology IN (${keys.map(() => '?').join(', ')})`;
    const rows = await this.database.select(sql, [this.scope, ...keys], deadline);
    return keys.map((key) => Number(rows.find(({ topology }) => topology === key)?.count ?? 0));
  }
}
