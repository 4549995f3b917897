import type { Knex } from 'knex';
import * as createAuditStore from '../../../migrations/001_create_audit_store';
import { driverCode } from '../../core/errors';
import { checkValue } from '../../core/options';
import { Deadline } from '../../runtime/deadline';
import type { Connection } from '../database/connection';
import { Database } from '../database/database';
import { dialectOf, USAGE } from '../database/dialects';
import { PLAIN_ROWS } from '../database/session';
import { AuditStoreError, toStoreError } from '../errors';
import { aKnexInstance, type AuditStore } from '../options';

// The types name nothing of Knex's, so that they compile where it is not installed.
interface Migration {
  up(knex: unknown): Promise<void>;
  down(knex: unknown): Promise<void>;
}

interface NamedMigration {
  name: string;
  migration: Migration;
}

export interface MigrationConfig {
  migrationSource: {
    getMigrations(): Promise<NamedMigration[]>;
    getMigrationName(entry: NamedMigration): string;
    getMigration(entry: NamedMigration): Promise<Migration>;
  };
  tableName: string;
  disableMigrationsListValidation?: boolean;
}

// On PostgreSQL a query finds a table anywhere on the `search_path`, but Knex looks for its own, and
// creates ours, in the first schema. That changes when a schema is made with the role's name.
const FIND_STORE_ELSEWHERE = `SELECT relnamespace::regnamespace::text AS store, current_schema() AS first
  FROM pg_class WHERE oid = to_regclass('${USAGE}')
  AND relnamespace::regnamespace::text <> quote_ident(current_schema())`;

/** The first migration, for Knex's own tools, which cannot be pointed at another schema. */
async function createOnlyStore(knex: Knex): Promise<void> {
  const dialect = dialectOf(knex);
  const [found] =
    dialect?.name === 'postgresql' ? dialect.rows(await knex.raw(FIND_STORE_ELSEWHERE)) : [];
  if (!found) return createAuditStore.up(knex);
  throw new AuditStoreError(
    `it is in the schema ${String(found.store)}, and a second one in ${String(found.first)} would ` +
      'hide it. Migrate with `migrateStore`, or mend the search_path',
  );
}

const MIGRATIONS: NamedMigration[] = [
  { name: '001_create_audit_store', migration: { ...createAuditStore, up: createOnlyStore } },
];

/**
 * The audit store's migrations, tracked in a table of their own. It also works as a knexfile's
 * `migrations`. In code, prefer `migrateStore`.
 */
export const migrationConfig: MigrationConfig = {
  migrationSource: {
    getMigrations: () => Promise.resolve([...MIGRATIONS]),
    getMigrationName: ({ name }) => name,
    getMigration: ({ migration }) => Promise.resolve(migration),
  },
  tableName: 'password_topology_migrations',
  // An app that was rolled back must start, though a later release has added migrations.
  disableMigrationsListValidation: true,
};

const CONNECT_MS = 30_000;
const LOCK_MS = 600_000;

/**
 * Brings the store's tables up to date. Any number of instances may call it at once.
 *
 * @param auditStore The store's Knex instance.
 * @returns The names of the migrations that it ran.
 * @throws `ERR_AUDIT_STORE_UNAVAILABLE` if the store fails, or the role lacks a grant;
 * `ERR_INVALID_OPTION` if it is given anything but a Knex instance.
 * @example await migrateStore(audit);
 */
export async function migrateStore(auditStore: AuditStore): Promise<string[]> {
  checkValue('migrateStore: the store', auditStore, aKnexInstance);
  return migrate(new Database(auditStore as Knex), CONNECT_MS);
}

export function migrate(database: Database, connectMs: number): Promise<string[]> {
  return database.use(new Deadline(connectMs), async (connection) => {
    const { unlockMigrations: unlock } = connection.dialect;
    try {
      return await connection.knexTransaction((knex) => migrateUnderLock(connection, knex));
    } catch (error) {
      // Knex's own errors have no code. They say more than we could, and hold no topology.
      throw driverCode(error) ? toStoreError(error) : error;
    } finally {
      if (unlock) await connection.run(unlock, [], new Deadline(connectMs)).catch(() => undefined);
    }
  });
}

// Knex's own lock is a row in a table, which instances race to create and a crash leaves locked.
async function migrateUnderLock(connection: Connection, knex: Knex): Promise<string[]> {
  const { lockMigrations, name } = connection.dialect;
  for (const sql of lockMigrations) {
    const [row] = await connection.select(sql, [], new Deadline(LOCK_MS));
    if (row && Number(row.locked) !== 1) throw new AuditStoreError('it gave no lock to migrate');
  }
  if (name === 'postgresql') {
    const useStoresSchema = `SELECT set_config('search_path', store, true)
      FROM (${FIND_STORE_ELSEWHERE}) found`;
    await connection.run(useStoresSchema, [], new Deadline(LOCK_MS));
  }
  const config = { ...migrationConfig, disableTransactions: true };
  if (name === 'mysql') {
    (knex.client as Knex.Client).on('start', (query: Partial<Knex.QueryBuilder>) => {
      query.options?.(PLAIN_ROWS);
    });
    // This makes Knex's tables. That ends the transaction, and Knex's savepoints need one.
    await knex.migrate.currentVersion(config);
    await knex.raw('BEGIN');
  }
  await knex.migrate.forceFreeMigrationsLock(config);
  const [, applied] = (await knex.migrate.latest(config)) as [number, string[]];
  return applied;
}
