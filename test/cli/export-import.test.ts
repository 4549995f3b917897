import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/cleanup';
import { config, expectError, run, runOk, saved } from '../support/command';
import { AVAILABLE, createDatabase, onEachDatabase, storedCounts } from '../support/databases';
import { nthTopology } from '../support/passwords';
import { SECRET, testPolicy } from '../support/policies';

const HEADER = 'scope,topology,count\n';
const keyed = { env: { TOPOLOGY_AUDIT_SECRET: SECRET } };

async function newStore(kind = undefined) {
  const { url, store } = await createDatabase(kind);
  return {
    store,
    url,
    tryImport: (content, { env = {}, flags = [] } = {}) =>
      run(['import', saved(content), '--store', url, ...flags], { env }),
    import: (content, { env = {}, flags = [] } = {}) =>
      runOk(['import', '-', '--store', url, ...flags], { env, input: content }),
    export: (...flags) => runOk(['export', '--store', url, ...flags]),
  };
}

test('export into import keeps every count, across all the databases', async () => {
  const scopes = ['Users', 'users', 'users ', '=1+1', "'=1", "'tis", '007', 'a,"b";\r\nc', '\t😀'];
  const first = await newStore();
  for (const scope of scopes) await testPolicy({ auditStore: first.store, scope }).claim('aB1');
  await testPolicy({ auditStore: first.store, scope: 'keyed', auditSecret: SECRET }).claim('aB1');
  const topologies = [
    ...Array.from({ length: 5200 }, (_, n) => nthTopology(n)),
    'l'.repeat(1024),
    `${'l'.repeat(1023)}d`,
  ];
  const rows = topologies.map((topology, n) => ({ scope: 'users', topology, count: n * 1e6 + 1 }));
  await first.store.batchInsert('password_topology_usage', rows, 400);

  const original = await first.export();
  let csv = original;
  for (const kind of AVAILABLE.toReversed()) {
    const next = await newStore(kind);
    await next.import(csv);
    for (const scope of [...scopes, 'keyed']) {
      expect(await storedCounts(next.store, scope)).toEqual(await storedCounts(first.store, scope));
    }
    expect(
      await testPolicy({ auditStore: next.store, scope: 'keyed', auditSecret: SECRET }).claim(
        'xY2',
      ),
    ).toBeNull();
    csv = await next.export();
    expect(csv).toBe(original);
  }
  expect(original).not.toMatch(/^"?(?:[=\t]|007)/m);
  const users = original.split('\n').filter((line) => line.startsWith('users,'));
  expect(users).toEqual(users.toSorted());
});

onEachDatabase((kind) => {
  test('import keeps the larger count, and --add sums them', async () => {
    const target = await newStore(kind);
    await target.import(`${HEADER}users,ulld,5\nusers,dd,1`);
    for (let times = 0; times < 2; times++)
      await target.import(`${HEADER}users,ulld,2\nusers,dd,2\nusers,dd,1\nusers,ss,0`);
    expect(await target.export()).toBe(`${HEADER}users,dd,3\nusers,ulld,5\n`);
    await target.import(`${HEADER}users,ulld,2`, { flags: ['--add'] });
    expect(await storedCounts(target.store)).toEqual({ dd: 3, ulld: 7 });
  });

  test('a bad row after many good ones changes nothing', async () => {
    const target = await newStore(kind);
    const good = Array.from({ length: 1200 }, (_, n) => `users,${nthTopology(n)},1\n`).join('');
    expectError(await target.tryImport(`${HEADER}${good}users,ulx,1`), 'line 1202: the topology');
    expect([
      await target.store('password_topology_usage'),
      await target.store('password_topology_scopes'),
    ]).toEqual([[], []]);
  });
});

describe('keys', () => {
  test('a plain export becomes a keyed store', async () => {
    const target = await newStore();
    await target.import(`${HEADER}users,lud,3`, keyed);
    expect(await target.export()).toMatch(/\nusers,hmac:[\da-f]{16}:[\da-f]{64},3\n$/);
    expect(await testPolicy({ auditStore: target.store, auditSecret: SECRET }).usageOf('aB1')).toBe(
      3,
    );
  });

  test('rows that do not fit the scope’s key are refused', async () => {
    const [ours, theirs, plain] = [await newStore(), await newStore(), await newStore()];
    const row = `${HEADER}users,lud,3`;
    await Promise.all([
      ours.import(row, keyed),
      theirs.import(row, { env: { TOPOLOGY_AUDIT_SECRET: `${SECRET}?` } }),
      plain.import(row),
    ]);
    const [before, foreign] = [await ours.export(), await theirs.export()];
    expectError(await ours.tryImport(foreign, keyed), 'line 2: the row was made with another key');
    expectError(await ours.tryImport(foreign), 'keyed with another key');
    expectError(await ours.tryImport(row), 'TOPOLOGY_AUDIT_SECRET');
    expectError(await plain.tryImport(row, keyed), 'not keyed');
    expect(await ours.export()).toBe(before);
  });
});

test('export --output makes a private file, and --scope picks one scope', async () => {
  const source = await newStore();
  await source.import(`${HEADER}a,ul,1\nb,ul,2`);
  const file = join(scratchFolder(), 'backup.csv');
  expect(await source.export('--output', file, '--scope', 'b')).toContain('Sensitive');
  expect([readFileSync(file, 'utf8'), statSync(file).mode & 0o777]).toEqual([
    `${HEADER}b,ul,2\n`,
    0o600,
  ]);
});

test.each([
  ['export', '--output'],
  ['report', '--html'],
])('%s %s does not write over the store', async (command, flag) => {
  const source = await newStore();
  await source.import(`${HEADER}a,ul,1`);
  const file = source.url.replace('sqlite:', '');
  expectError(await run([command, '--store', source.url, flag, file]), 'SQLite database');
  expect(await source.export()).toBe(`${HEADER}a,ul,1\n`);
});

test('hashcat masks go to --scope, each with its count or as one use', async () => {
  const target = await newStore();
  await target.import('# from an audit\n?u?l?d\n\n?d?d,4\n?u?l?d\n', {
    flags: ['--scope', 'staff'],
  });
  expect(await target.export()).toBe(`${HEADER}staff,dd,4\nstaff,uld,2\n`);
});

test('rows with no scope need --scope where a column or the config may mean another', async () => {
  const target = await newStore();
  const rows = 'table_name,topology,count\nstaff,ul,1';
  expectError(await target.tryImport(rows), 'line 1: the column "table_name" is unknown');
  const tenants = ['--config', config('{ scope: (req) => req.tenant }')];
  expectError(await target.tryImport('?u?l', { flags: tenants }), 'line 1: the row names no scope');
  await target.import(rows, { flags: [...tenants, '--scope', 'all'] });
  expect(await target.export()).toBe(`${HEADER}all,ul,1\n`);
});
