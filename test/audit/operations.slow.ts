// The steps of docs/operations.md, run as they stand there. Failover and rollback have no code to
// run, and are in database/outages.test.ts and start-up.test.ts.
import { execFile } from 'node:child_process';
import diagnostics from 'node:diagnostics_channel';
import { EventEmitter } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import express from 'express';
import request from 'supertest';
import { migrationConfig } from '../../src';
import { onTestEnd, scratchFolder } from '../support/cleanup';
import { BIN } from '../support/command';
import { connect, createDatabase, MYSQL, onEachDatabase, SQLITE } from '../support/databases';
import { POSTGRES, scopeNames, storedCounts } from '../support/databases';
import { read } from '../support/docs';
import { listen } from '../support/http';
import { keyedCounts } from '../support/keys';
import { nthTopology, passwordFor } from '../support/passwords';
import { NEW_SECRET, readyPolicy, SECRET, until } from '../support/policies';

const PASSWORD = 'PaSs1337?';
const ONE_USE = { ululdddds: 1 };

const section = (title) => read('docs/operations.md').split(`\n## ${title}\n`)[1].split('\n## ')[0];
const blocksOf = (title) =>
  Array.from(section(title).matchAll(/```\w+\n([^]*?)```/g), ([, code]) => code);

/** Runs a block with these names in scope, in place of its imports. */
const runJs = (code, names) =>
  new Function(
    ...Object.keys(names),
    `return (async () => {${code.replace(/^import .*/gm, '')}})()`,
  )(...Object.values(names));

function runShell(code, env, cwd = scratchFolder()) {
  const npx = `npx() { shift; '${process.execPath}' '${BIN}' "$@"; }`;
  return promisify(execFile)('sh', ['-ec', `${npx}\n${code}`], {
    cwd,
    env: { ...process.env, ...env },
  });
}

/** Runs each statement in this database's row of the table, and gives the last result. */
async function purge(kind, store) {
  const name = { pg: 'PostgreSQL', mysql2: 'MySQL' }[kind.client] ?? 'SQLite';
  const [, cell] = section('Change the secret').split(`${name} | `);
  let result;
  for (const [, sql] of cell.split('\n')[0].matchAll(/`(.*?)`/g)) result = await store.raw(sql);
  return result;
}

onEachDatabase((kind) => {
  test('change the secret', async () => {
    const { url, store: auditStore } = await createDatabase(kind);
    await (await readyPolicy({ auditStore, auditSecret: SECRET })).claim(PASSWORD);
    const env = { TOPOLOGY_AUDIT_SECRET: SECRET, TOPOLOGY_AUDIT_SECRET_2: NEW_SECRET };
    const [list, rekey] = blocksOf('Change the secret');

    const auditSecret = await runJs(`${list} return auditSecret;`, { process: { env } });
    const policy = await readyPolicy({ auditStore, auditSecret });
    await runShell(rekey, { ...env, TOPOLOGY_AUDIT_URL: url });
    const purged = await purge(kind, auditStore);
    if (kind === MYSQL) expect(purged[0].at(-1).Msg_text).toBe('OK');

    expect(await policy.claim(PASSWORD)).toBeNull();
    expect(await storedCounts(auditStore)).toEqual(keyedCounts(ONE_USE, SECRET, NEW_SECRET));
  });

  test('back up and restore, under a running instance', async () => {
    const { url, store: auditStore } = await createDatabase(kind);
    const policy = await readyPolicy({ auditStore, auditSecret: SECRET });
    const [env, cwd] = [{ TOPOLOGY_AUDIT_URL: url }, scratchFolder()];
    const [backUp, restore] = blocksOf('Back up and restore');

    await policy.claim(PASSWORD);
    await runShell(backUp, env, cwd);
    await policy.claim('since');
    await auditStore.migrate.rollback(migrationConfig);
    await runShell(restore, env, cwd);

    expect(await policy.claim(PASSWORD)).toBeNull();
    expect(await policy.claim('since')).not.toBeNull();
  });

  test('erase a tenant', async () => {
    const { store: audit } = await createDatabase(kind);
    const policy = await readyPolicy({ auditStore: audit, scope: () => undefined });
    for (const scope of ['acme', 'other']) await policy.claim(PASSWORD, { scope });
    await runJs(blocksOf('Erase a tenant')[0], { audit });
    expect([await scopeNames(audit), await storedCounts(audit, 'acme')]).toEqual([['other'], {}]);

    expect(await policy.claim(PASSWORD, { scope: 'other' })).toBeNull();
    await policy.claim(PASSWORD, { scope: 'acme' });
    expect(await scopeNames(audit)).toEqual(['acme', 'other']);
  });

  test('shut down, with requests under way', async () => {
    const { config, store } = await createDatabase(kind);
    const audit = connect(config);
    const policy = await readyPolicy({ auditStore: audit });
    const waiting = [];
    const app = express().post(
      '/',
      express.json(),
      (_req, _res, next) => waiting.push(next),
      policy.register(),
      (req, res) => res.sendStatus(req.body.status),
    );
    const { server, url } = await listen(app);
    const signals = new EventEmitter();
    await runJs(blocksOf('Shut down')[0], { process: signals, server, policy, audit });

    const signUp = async (password, status) =>
      (await request(url).post('/').send({ password, status })).status;
    const answers = Promise.all([signUp(PASSWORD, 201), signUp('7#horse battery', 409)]);
    await until(() => waiting.length === 2);
    signals.emit('SIGTERM');
    for (const next of waiting) setTimeout(next, 50);

    expect(await answers).toEqual([201, 409]);
    await until(() => !audit.client.pool);
    expect(await storedCounts(store)).toEqual(ONE_USE);
  });
});

describe('the purge leaves no plain topology', () => {
  const topologies = Array.from({ length: 2000 }, (_, n) => nthTopology(n));
  async function fill(auditStore) {
    const policy = await readyPolicy({ auditStore });
    for (const topology of topologies) await policy.claim(passwordFor(topology));
  }
  function rekeyPlain(url) {
    const rekey = `${blocksOf('Change the secret')[1].trim()} --plain`;
    return runShell(rekey, { TOPOLOGY_AUDIT_URL: url, TOPOLOGY_AUDIT_SECRET: SECRET });
  }

  test.each(['DELETE', 'WAL'])("in SQLite's files, with journal_mode = %s", async (mode) => {
    const { url, config, store } = await createDatabase(SQLITE);
    await store.raw(`PRAGMA journal_mode = ${mode}`);
    await fill(store);
    await rekeyPlain(url);
    await purge(SQLITE, store);
    const { filename } = config.connection;
    const files = [filename, `${filename}-wal`].filter(existsSync);
    const bytes = Buffer.concat(files.map((file) => readFileSync(file)));
    expect(topologies.filter((topology) => bytes.includes(topology))).toEqual([]);
  });

  onEachDatabase(
    (kind) => {
      test("in the planner's statistics", async () => {
        const { url, store } = await createDatabase(kind);
        await fill(store);
        await store.raw('ANALYZE password_topology_usage');
        await rekeyPlain(url);
        await purge(kind, store);
        const stats = await store('pg_stats').where({ tablename: 'password_topology_usage' });
        const text = JSON.stringify(stats);
        expect(topologies.filter((topology) => text.includes(topology))).toEqual([]);
      });
    },
    [POSTGRES],
  );
});

test('watch it run', async () => {
  const logged = [];
  let eachMinute;
  await runJs(blocksOf('Watch it run')[0], {
    subscribe(name, listener) {
      diagnostics.subscribe(name, listener);
      onTestEnd(() => diagnostics.unsubscribe(name, listener));
    },
    setInterval(callback) {
      eachMinute = callback;
      return { unref() {} };
    },
    console: { log: (line) => logged.push(line) },
  });
  const policy = await readyPolicy();
  for (const password of [PASSWORD, PASSWORD, PASSWORD, 'short']) await policy.check(password);
  eachMinute();
  eachMinute();
  expect(logged).toEqual([{ refusalRate: 0.25, p99Ms: expect.any(Number) }]);
  expect(logged[0].p99Ms).toBeGreaterThan(0);
});
