import type { Knex } from 'knex';

export const USAGE = 'password_topology_usage';
export const SCOPES = 'password_topology_scopes';

export type Row = Record<string, unknown>;

/** The SQL that differs between the databases. */
export interface Dialect {
  readonly name: 'postgresql' | 'mysql' | 'sqlite3';
  /** Binds scope, topology and cap. Adds a use unless the count has reached the cap. */
  readonly addUse: string;
  /** Binds scope and topology. Takes a use away unless there is none. */
  readonly removeUse: string;
  /** The count that either statement left, or `undefined` if it changed nothing. */
  readonly newCount: (result: unknown) => number | undefined;
  readonly rows: (result: unknown) => Row[];
  /** Binds scope and key id, and adds them unless the scope exists. A row back says that it did. */
  readonly addScope: string;
  /** Ends a query that no setting may cut short. */
  readonly allRows: string;
  /** Starts the clause that settles an insert's conflict with a row of the usage table. */
  readonly onConflict: string;
  /** In that clause, the count that was to be inserted. */
  readonly insertedCount: string;
  /** Lists `name` and `source`, each column and its table, in this database. */
  readonly columns: string;
  /** Sent in a new transaction, these wait until no other connection is migrating. */
  readonly lock: readonly string[];
  /** Frees a lock that outlasts its transaction. */
  readonly unlock?: string;
  /** Codes that mean the statement was undone, so that sending it again cannot count twice. */
  readonly undone: RegExp;
}

const INSERT_FIRST_USE = `INSERT INTO ${USAGE} (scope, topology, count) VALUES`;
const WHERE_IN_USE = 'WHERE scope = ? AND topology = ? AND count > 0';

const rowsIn = (result: unknown): Row[] => (Array.isArray(result) ? (result as Row[]) : []);

function withReturning(rows: Dialect['rows']) {
  return {
    addUse: `${INSERT_FIRST_USE} (?, ?, 1) ON CONFLICT (scope, topology)
      DO UPDATE SET count = ${USAGE}.count + 1 WHERE ${USAGE}.count < ? RETURNING count`,
    removeUse: `UPDATE ${USAGE} SET count = count - 1 ${WHERE_IN_USE} RETURNING count`,
    newCount: (result: unknown) => rows(result).map(({ count }) => Number(count))[0],
    rows,
    addScope: `INSERT INTO ${SCOPES} (scope, key_id) VALUES (?, ?)
      ON CONFLICT DO NOTHING RETURNING scope`,
    allRows: '',
    onConflict: 'ON CONFLICT (scope, topology) DO UPDATE SET',
    insertedCount: 'excluded.count',
  };
}

const postgresql: Dialect = {
  name: 'postgresql',
  ...withReturning((result) => (result as { rows: Row[] }).rows),
  columns: `SELECT column_name AS name, table_name AS source FROM information_schema.columns
    WHERE table_schema NOT IN ('pg_catalog', 'information_schema')`,
  // The lock ends with the transaction, so it holds behind a pooler. Its number is arbitrary.
  lock: [
    'SET TRANSACTION ISOLATION LEVEL READ COMMITTED',
    'SELECT 1 AS locked FROM pg_advisory_xact_lock(7482011563920417)',
  ],
  undone: /^(?:40001|40P01|55P03)$/,
};

const sqlite3: Dialect = {
  name: 'sqlite3',
  ...withReturning(rowsIn),
  columns: `SELECT c.name AS name, t.name AS source
    FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'`,
  lock: ['COMMIT', 'BEGIN EXCLUSIVE'],
  undone: /^SQLITE_(?:BUSY|LOCKED)/,
};

// Named locks are shared by all of a server's databases.
const MYSQL_LOCK = "LEFT(CONCAT('password_topology.', DATABASE()), 64)";

// MySQL has no RETURNING, and its count of affected rows depends on a connection flag. But it
// hands back the argument of LAST_INSERT_ID(): here the new count plus one, or 0 for no change.
const mysql: Dialect = {
  name: 'mysql',
  addUse: `${INSERT_FIRST_USE} (?, ?, LAST_INSERT_ID(2) - 1) ON DUPLICATE KEY UPDATE
    count = IF(count < ?, LAST_INSERT_ID(count + 2) - 1, count + LAST_INSERT_ID(0))`,
  removeUse: `UPDATE ${USAGE} SET count = LAST_INSERT_ID(count) - 1 ${WHERE_IN_USE}`,
  newCount(result) {
    const insertId = Number((result as [{ insertId: unknown }])[0].insertId);
    return insertId > 0 ? insertId - 1 : undefined;
  },
  rows: (result) => rowsIn((result as unknown[])[0]),
  addScope: `INSERT IGNORE INTO ${SCOPES} (scope, key_id) VALUES (?, ?)`,
  // A query with no limit of its own gets the session's `sql_select_limit`.
  allRows: `LIMIT ${Number.MAX_SAFE_INTEGER}`,
  onConflict: 'ON DUPLICATE KEY UPDATE',
  insertedCount: 'VALUES(count)',
  columns: `SELECT column_name AS name, table_name AS source FROM information_schema.columns
    WHERE table_schema = DATABASE()`,
  lock: [`SELECT GET_LOCK(${MYSQL_LOCK}, 3600) AS locked`],
  unlock: `DO RELEASE_LOCK(${MYSQL_LOCK})`,
  undone: /^ER_LOCK_(?:DEADLOCK|WAIT_TIMEOUT)$/,
};

export function dialectOf(knex: Knex): Dialect | undefined {
  const client = knex.client as Partial<Knex.Client> | undefined;
  return [postgresql, mysql, sqlite3].find(({ name }) => name === client?.dialect);
}
