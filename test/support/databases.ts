import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { knex } from 'knex';
import { migrationConfig } from '../../src';
import { onTestEnd, scratchFolder } from './cleanup';

export const SQLITE = { name: 'SQLite', client: 'better-sqlite3', serverUrl: undefined };
export const POSTGRES = { name: 'PostgreSQL', client: 'pg', serverUrl: process.env.TEST_PG_URL };
export const MYSQL = { name: 'MariaDB', client: 'mysql2', serverUrl: process.env.TEST_MYSQL_URL };

export const AVAILABLE = [SQLITE, POSTGRES, MYSQL].filter(
  (kind) => kind === SQLITE || kind.serverUrl,
);

/** Runs one suite on each kind of database, and shows the others as skipped. */
export function onEachDatabase(suite, kinds = [SQLITE, POSTGRES, MYSQL]) {
  for (const kind of kinds) {
    (AVAILABLE.includes(kind) ? describe : describe.skip)(`on ${kind.name}`, () => suite(kind));
  }
}

export const onEachServer = (suite) => onEachDatabase(suite, [POSTGRES, MYSQL]);

export function connect(config) {
  const instance = knex({ log: { warn() {} }, ...config });
  onTestEnd(() => instance.destroy());
  return instance;
}

async function createOnServer({ client, serverUrl }) {
  const name = `topology_test_${randomBytes(6).toString('hex')}`;
  const admin = connect({ client, connection: serverUrl, pool: { min: 0, max: 1 } });
  await admin.raw('CREATE DATABASE ??', [name]);
  onTestEnd(() => admin.raw(`DROP DATABASE ?? ${client === 'pg' ? 'WITH (FORCE)' : ''}`, [name]));
  const url = Object.assign(new URL(serverUrl), { pathname: `/${name}` }).href;
  return { url, config: { client, connection: url } };
}

function createFile({ client }) {
  const filename = join(scratchFolder(), 'audit.sqlite');
  const config = { client, connection: { filename }, useNullAsDefault: true };
  return { url: `sqlite:${filename}`, config };
}

/** A database of the test's own, dropped when it ends. */
export async function createDatabase(kind = SQLITE, { migrated = true } = {}) {
  const { url, config } = kind === SQLITE ? createFile(kind) : await createOnServer(kind);
  const store = connect(config);
  if (migrated) await store.migrate.latest(migrationConfig);
  return { url, config, store };
}

export async function memoryStore() {
  const connection = { filename: ':memory:' };
  const store = connect({ client: 'better-sqlite3', connection, useNullAsDefault: true });
  await store.migrate.latest(migrationConfig);
  return store;
}

/** `{ topology: count }` for one scope, read behind the policy's back. */
export async function storedCounts(store, scope = 'users') {
  const rows = await store('password_topology_usage').where({ scope }).where('count', '>', 0);
  return Object.fromEntries(rows.map(({ topology, count }) => [topology, Number(count)]));
}

/** The SQL of each statement that the store runs from now on. */
export function watchQueries(store) {
  const queries = [];
  store.on('query', ({ sql }) => queries.push(sql));
  return queries;
}
