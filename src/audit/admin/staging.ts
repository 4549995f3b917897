import { randomBytes } from 'node:crypto';
import { Deadline } from '../../runtime/deadline';
import type { Connection } from '../database/connection';
import { USAGE } from '../database/dialects';

/** The time for a statement on a few rows, and for one on a whole scope or more. */
export const SHORT_MS = 60_000;
export const LONG_MS = 3_600_000;

const BATCH_ROWS = 500;

// The scope and the key, compared byte for byte. A MySQL server may require a primary key.
const COLUMNS = {
  postgresql: 's text COLLATE "C", t text COLLATE "C"',
  mysql: 'id bigint AUTO_INCREMENT PRIMARY KEY, s varbinary(1020), t varbinary(1024)',
  sqlite3: 's text, t text',
};

/**
 * A temporary table of rows on their way into the usage table, so that the database sorts them and
 * adds them up. Use it within one transaction, as behind a pooler nothing else stays in its session.
 */
export class Staging {
  /** How many rows have been added. */
  rows = 0;
  readonly #connection: Connection;
  // A name of its own, as a session may still hold the table of a run that failed.
  readonly #table = `password_topology_staging_${randomBytes(6).toString('hex')}`;
  readonly #batch: [scope: string, key: string, count: number][] = [];

  static async create(connection: Connection): Promise<Staging> {
    const staging = new Staging(connection);
    const columns = `${COLUMNS[connection.dialect.name]}, n bigint`;
    const sql = `CREATE TEMPORARY TABLE ${staging.#table} (${columns})`;
    await connection.run(sql, [], new Deadline(SHORT_MS));
    return staging;
  }

  private constructor(connection: Connection) {
    this.#connection = connection;
  }

  async add(scope: string, key: string, count: number): Promise<void> {
    this.rows++;
    if (this.#batch.push([scope, key, count]) === BATCH_ROWS) await this.#flush();
  }

  /** `onConflict` is the clause that settles a row which the usage table already has. */
  async moveToUsage(onConflict = ''): Promise<void> {
    const { name } = this.#connection.dialect;
    // Sorted, so that the order in which the rows came leaves no trace in the store. SQLite needs
    // a WHERE before the clause.
    const move = `INSERT INTO ${USAGE} (scope, topology, count)
      SELECT * FROM (SELECT s, t, SUM(n) AS total FROM ${this.#table} GROUP BY s, t) summed
      WHERE 1 = 1 ORDER BY s, t ${onConflict}`;
    const drop = `DROP ${name === 'mysql' ? 'TEMPORARY' : ''} TABLE ${this.#table}`;
    await this.#flush();
    await this.#connection.run(move, [], new Deadline(LONG_MS));
    await this.#connection.run(drop, [], new Deadline(SHORT_MS));
  }

  async #flush(): Promise<void> {
    const batch = this.#batch.splice(0);
    if (batch.length === 0) return;
    const values = batch.map(() => '(?, ?, ?)').join(', ');
    const sql = `INSERT INTO ${this.#table} (s, t, n) VALUES ${values}`;
    await this.#connection.run(sql, batch.flat(), new Deadline(SHORT_MS));
  }
}
