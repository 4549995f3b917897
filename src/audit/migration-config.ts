import * as createAuditStore from '../../migrations/001_create_audit_store';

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
 * `migrations`.
 *
 * @example await audit.migrate.latest(migrationConfig);
 */
export const migrationConfig: MigrationConfig = {
  migrationSource: {
    getMigrations: () => Promise.resolve([...MIGRATIONS]),
    getMigrationName: ({ name }) => name,
    getMigration: ({ migration }) => Promise.resolve(migration),
  },
  tableName: 'password_topology_migrations',
};
