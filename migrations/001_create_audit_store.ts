// A released migration is never edited, so this one imports nothing that could change under it.
import type { Knex } from 'knex';

// Byte-wise keys keep scopes that differ in case or trailing spaces apart, and sort alike on all
// three. SQLite's rowid would record the order of sign-ups.
const COLUMN_TYPES: Record<string, { scope: string; topology: string; options: string }> = {
  postgresql: { scope: 'text COLLATE "C"', topology: 'text COLLATE "C"', options: '' },
  mysql: {
    scope: 'varbinary(1020)',
    topology: 'varchar(1024) CHARACTER SET ascii COLLATE ascii_bin',
    options: 'ENGINE=InnoDB',
  },
  sqlite3: { scope: 'text', topology: 'text', options: 'WITHOUT ROWID' },
};

export async function up(knex: Knex): Promise<void> {
  const { dialect } = knex.client as Knex.Client;
  const types = COLUMN_TYPES[dialect];
  if (!types) throw new Error(`The audit store does not run on ${dialect}.`);

  // MySQL cannot roll back a half-run migration, so a second run must get past the first table.
  await knex.raw(`
    CREATE TABLE IF NOT EXISTS password_topology_scopes (
      scope ${types.scope} NOT NULL PRIMARY KEY,
      key_id varchar(16)
    ) ${types.options}`);
  await knex.raw(`
    CREATE TABLE IF NOT EXISTS password_topology_usage (
      scope ${types.scope} NOT NULL,
      topology ${types.topology} NOT NULL,
      count bigint NOT NULL CHECK (count >= 0),
      PRIMARY KEY (scope, topology)
    ) ${types.options}`);
}

export async function down(knex: Knex): Promise<void> {
  await knex.schema.dropTableIfExists('password_topology_usage');
  await knex.schema.dropTableIfExists('password_topology_scopes');
}
