import type { Knex } from 'knex';
import * as createAuditStore from '../../../migrations/001_create_audit_store';
import { driverCode, PasswordPolicyError } from '../../core/errors';
import type { Connection } from '../database/connection';
import { Database } from '../database/database';
import { deadlineIn } from '../database/deadline';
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
}

const MIGRATIONS: NamedMigration[] = [
  { name: '001_create_audit_store', migration: createAuditStore },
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
};

const CONNECT_MS = 30_000;
const LOCK_MS = 600_000;

/**
 * Brings the store's tables up to date, and resolves to the names of the migrations that it ran.
 * Any number of instances may call it at once.
 *
 * @example await migrateStore(audit);
 */
export async function migrateStore(auditStore: AuditStore): Promise<string[]> {
  const [description, isValid] = aKnexInstance;
  if (isValid(auditStore)) return migrate(new Database(auditStore as Knex), CONNECT_MS);
  throw new PasswordPolicyError('ERR_INVALID_OPTION', `migrateStore() takes ${description}.`);
}

export function migrate(database: Database, connectMs: number): Promise<string[]> {
  return database.use(deadlineIn(connectMs), async (connection) => {
    const { unlock } = connection.dialect;
    try {
      return await connection.knexTransaction((knex) => migrateUnderLock(connection, knex));
    } catch (error) {
      // Knex's own errors have no code. They say more than we could, and hold no topology.
      throw driverCode(error) ? toStoreError(error) : error;
    } finally {
      if (unlock) await connection.run(unlock, [], deadlineIn(connectMs)).catch(() => undefined);
    }
  });
}

// Knex's own lock is a row in a table, which instances race to create and a crash leaves locked.
async function migrateUnderLock(connection: Connection, knex: Knex): Promise<string[]> {
  const { lock, name } = connection.dialect;
  for (const sql of lock) {
    const [row] = await connection.select(sql, [], deadlineIn(LOCK_MS));
    if (row && Number(row.locked) !== 1) throw new AuditStoreError('it gave no lock to migrate');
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
