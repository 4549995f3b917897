import type { Knex } from 'knex';

export const USAGE = 'password_topology_usage';
export const SCOPES = 'password_topology_scopes';

export type Row = Record<string, unknown>;

/** All that differs between the databases. */
export interface Dialect {
  readonly name: 'postgresql' | 'mysql' | 'sqlite3';
  /** Binds scope, topology and cap. Adds a use unless the count has reached the cap. */
  readonly addUse: string;
  /** Binds scope and topology. Takes a use away unless there is none. */
  readonly removeUse: string;
  /** The count that either statement left, or `undefined` if it changed nothing. */
  readonly newCount: (result: unknown) => number | undefined;
  readonly rows: (result: unknown) => Row[];
  /** Starts the clause that settles an insert's conflict on these key columns. */
  readonly onConflict: (keyColumns: string) => string;
  /** In that clause, the count that was to be inserted. */
  readonly insertedCount: string;
  /** Lists `name` and `source`, each column and its table, in this database. */
  readonly columns: string;
  /** Binds the server's id for a connection, and stops the statement that it is running. */
  readonly cancel?: string;
  /** Sent in a new transaction, these wait until no other connection is migrating. */
  readonly lock: readonly string[];
  /** Frees a lock that outlasts its transaction. */
  readonly unlock?: string;
  /** Overrides any options of the app's that would change the shape of rows. */
  readonly queryOptions: Record<string, unknown>;
  /** Codes that mean the statement was undone, so that sending it again cannot count twice. */
  readonly undone: RegExp;
}

const INSERT_FIRST_USE = `INSERT INTO ${USAGE} (scope, topology, count) VALUES`;
const WHERE_IN_USE = 'WHERE scope = ? AND topology = ? AND count > 0';

function withReturning(rows: Dialect['rows']) {
  return {
    addUse: `${INSERT_FIRST_USE} (?, ?, 1) ON CONFLICT (scope, topology)
      DO UPDATE SET count = ${USAGE}.count + 1 WHERE ${USAGE}.count < ? RETURNING count`,
    removeUse: `UPDATE ${USAGE} SET count = count - 1 ${WHERE_IN_USE} RETURNING count`,
    newCount: (result: unknown) => rows(result).map(({ count }) => Number(count))[0],
    rows,
    onConflict: (keyColumns: string) => `ON CONFLICT (${keyColumns}) DO UPDATE SET`,
    insertedCount: 'excluded.count',
  };
}

const postgresql: Dialect = {
  name: 'postgresql',
  ...withReturning((result) => (result as { rows: Row[] }).rows),
  columns: `SELECT column_name AS name, table_name AS source FROM information_schema.columns
    WHERE table_schema NOT IN ('pg_catalog', 'information_schema')`,
  cancel: `SELECT pg_cancel_backend(pid) FROM pg_stat_activity
    WHERE pid = ? AND pid <> pg_backend_pid() AND query LIKE '%password_topology%'`,
  // The lock ends with the transaction, so it holds behind a pooler. Its number is arbitrary.
  lock: [
    'SET TRANSACTION ISOLATION LEVEL READ COMMITTED',
    'SELECT 1 AS locked FROM pg_advisory_xact_lock(7482011563920417)',
  ],
  queryOptions: {},
  undone: /^(?:40001|40P01|55P03)$/,
};

const sqlite3: Dialect = {
  name: 'sqlite3',
  ...withReturning((result) => (Array.isArray(result) ? (result as Row[]) : [])),
  columns: `SELECT c.name AS name, t.name AS source
    FROM sqlite_master t, pragma_table_info(t.name) c WHERE t.type = 'table'`,
  lock: ['COMMIT', 'BEGIN EXCLUSIVE'],
  queryOptions: {},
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
  rows: (result) => (result as [Row[]])[0],
  onConflict: () => 'ON DUPLICATE KEY UPDATE',
  insertedCount: 'VALUES(count)',
  columns: `SELECT column_name AS name, table_name AS source FROM information_schema.columns
    WHERE table_schema = DATABASE()`,
  cancel: 'KILL QUERY ?',
  lock: [`SELECT GET_LOCK(${MYSQL_LOCK}, 3600) AS locked`],
  unlock: `DO RELEASE_LOCK(${MYSQL_LOCK})`,
  queryOptions: { rowsAsArray: false, nestTables: false, typeCast: true },
  undone: /^ER_LOCK_(?:DEADLOCK|WAIT_TIMEOUT)$/,
};

export function dialectOf(knex: Knex): Dialect | undefined {
  const client = knex.client as Partial<Knex.Client> | undefined;
  return [postgresql, mysql, sqlite3].find(({ name }) => name === client?.dialect);
}
