import { setImmediate as nextTurn } from 'node:timers/promises';
import { migrateStore, migrationConfig, passwordPolicy } from '../../src';
import { connect, createDatabase, emptyDatabase, onEachDatabase } from '../support/databases';
import { withCode } from '../support/passwords';
import { readyPolicy, testPolicy } from '../support/policies';

const PASSWORD = 'PaSs1337?';
const LOCK = 'password_topology_migrations_lock';

const block = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);

onEachDatabase((kind) => {
  test('a store that was never migrated says how to migrate it, and works once it is', async () => {
    const { store: auditStore } = await createDatabase(kind, { migrated: false });
    const policy = testPolicy({ auditStore });
    const advice = withCode('ERR_AUDIT_STORE_UNAVAILABLE', 'migrate.latest(migrationConfig)');
    await expect(policy.ready()).rejects.toEqual(advice);
    await expect(policy.claim(PASSWORD)).rejects.toEqual(advice);
    await migrateStore(auditStore);
    expect(await policy.claim(PASSWORD)).not.toBeNull();
  });

  test('a password column in the same database gives one warning', async () => {
    const { store: auditStore } = await createDatabase(kind);
    expect((await readyPolicy({ auditStore })).events).toEqual([]);
    await auditStore.schema.createTable('members', (table) => table.string('passwordHash'));
    const policy = await readyPolicy({ auditStore });
    await policy.refresh();
    expect(policy.events).toEqual([
      { type: 'warning', ...withCode('WARN_AUDIT_STORE_NOT_SEPARATE', 'members').sample },
    ]);
  });

  test('a transaction is no store', async () => {
    const { store } = await emptyDatabase(kind);
    await store.transaction(async (transaction) => {
      await expect(migrateStore(transaction)).rejects.toEqual(withCode('ERR_INVALID_OPTION'));
      expect(() => passwordPolicy({ auditStore: transaction })).toThrow(
        withCode('ERR_INVALID_OPTION'),
      );
    });
  });

  test('a boot that blocks the process for longer than storeTimeoutMs is no outage', async () => {
    const { config } = await emptyDatabase(kind);
    const options = { auditStore: connect(config), storeTimeoutMs: 500 };
    const early = testPolicy(options);
    await nextTurn();
    const late = testPolicy({ ...options, scope: () => 'a' });
    block(510);
    await Promise.all([early.ready(), late.ready()]);
    expect([...early.events, ...late.events]).toEqual([]);
  });

  describe('migrateStore', () => {
    test('runs once when several instances, with one connection each, call it together', async () => {
      const { config, store } = await createDatabase(kind, { migrated: false });
      const warnings = [];
      const log = { warn: (warning) => warnings.push(warning) };
      const instances = [1, 2, 3, 4].map(() =>
        connect({ ...config, log, pool: { min: 0, max: 1 } }),
      );
      const applied = await Promise.all(instances.map(migrateStore));
      expect([applied.flat(), warnings]).toEqual([['001_create_audit_store'], []]);
      expect(await store.migrate.latest(migrationConfig)).toEqual([1, []]);
      expect(await testPolicy({ auditStore: store }).claim(PASSWORD)).not.toBeNull();
    });

    test.each([
      ['a crash', (store) => store(LOCK).update({ is_locked: 1 })],
      ['a race', (store) => store(LOCK).insert({ is_locked: 0 })],
    ])('frees a store that Knex left locked after %s', async (_, leaveLocked) => {
      const { store } = await emptyDatabase(kind);
      await leaveLocked(store);
      await expect(store.migrate.latest(migrationConfig)).rejects.toThrow('already locked');
      expect(await migrateStore(store)).toEqual([]);
      expect(await store.migrate.latest(migrationConfig)).toEqual([1, []]);
    });

    test('leaves the app’s own hooks on', async () => {
      const { config } = await emptyDatabase(kind);
      const store = connect({ ...config, postProcessResponse: () => 'processed' });
      await migrateStore(store);
      expect(await store.raw('SELECT 1')).toBe('processed');
    });
  });
});
