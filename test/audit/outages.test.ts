import { onTestEnd } from '../support/cleanup';
import { connect, createDatabase, MYSQL, onEachDatabase, onEachServer } from '../support/databases';
import { POSTGRES, SQLITE, storedCounts, watchQueries } from '../support/databases';
import { serve } from '../support/http';
import { codesOf, nthTopology, passwordFor, withCode } from '../support/passwords';
import { readyPolicy, testPolicy, until } from '../support/policies';
import { throughRelay } from '../support/relay';

const UNAVAILABLE = 'ERR_AUDIT_STORE_UNAVAILABLE';
const storeTimeoutMs = 400;
const nth = (n) => ({ password: passwordFor(nthTopology(n)) });

// Each try has a topology of its own, as one that timed out may have been counted.
async function recovers(post) {
  let n = 1000;
  await until(async () => (await post(nth(n++))).status === 201);
}

onEachServer((kind) => {
  async function setUp() {
    const database = await createDatabase(kind);
    const { store, relay } = await throughRelay(database);
    return { direct: database.store, relay, options: { auditStore: store, storeTimeoutMs } };
  }

  describe.each(['refuse', 'stall'])('a store that starts to %s', (outage) => {
    test('before start-up gives 503s, then loads its closed set with no restart', async () => {
      const { direct, relay, options } = await setUp();
      await testPolicy({ auditStore: direct }).claim(nth(0).password);
      relay[outage]();
      const policy = testPolicy(options);
      const { post } = await serve(policy.register());
      await expect(policy.ready()).rejects.toMatchObject({ code: UNAVAILABLE, status: 503 });
      await post(nth(1)).expect(503);
      await relay.restore();
      await recovers(post);
      expect(codesOf(await policy.check(nth(0).password))).toEqual(['topology']);
    });

    test('gives 503s, leaves no pile of work, and recovers', async () => {
      const { relay, options } = await setUp();
      const { post, errors } = await serve((await readyPolicy(options)).register());
      relay[outage]();
      const responses = await Promise.all(Array.from({ length: 100 }, (_, n) => post(nth(n))));
      expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([503]));
      expect(new Set(errors.map(({ code }) => code))).toEqual(new Set([UNAVAILABLE]));
      // At most one waiter and one cancellation for each of the pool's ten connections.
      expect(options.auditStore.client.pool.numPendingAcquires()).toBeLessThanOrEqual(20);
      relay.refuse();
      await relay.restore();
      await recovers(post);
    });

    test("lets passwords through under 'allow', with one event each", async () => {
      const { relay, options } = await setUp();
      const policy = await readyPolicy({ ...options, onStoreError: 'allow' });
      const { post } = await serve(policy.register());
      relay[outage]();
      await post(nth(1)).expect(201);
      expect(policy.events).toEqual([
        { type: 'fault', code: UNAVAILABLE, message: expect.any(String) },
      ]);
      await policy.updateTopologyUsage(nth(2).password);
      await expect(policy.usageOf(nth(2).password)).rejects.toEqual(withCode(UNAVAILABLE));
    });

    test('costs a request one event, however many of its chains ask the store', async () => {
      const { relay, options } = await setUp();
      const policy = await readyPolicy({ ...options, onStoreError: 'allow' });
      await policy.claim(nth(0).password);
      const { post } = await serve([policy.topology(), policy.password(), policy.register()]);
      relay[outage]();
      await post(nth(0)).expect(422);
      expect(policy.events.filter(({ type }) => type === 'fault')).toHaveLength(1);
    });

    test('keeps closed what was closed, through a failed refresh, and guesses no hint', async () => {
      const { relay, options } = await setUp();
      const policy = await readyPolicy({ ...options, onStoreError: 'allow' });
      await policy.claim(nth(0).password);
      relay[outage]();
      await expect(policy.refresh()).rejects.toEqual(withCode(UNAVAILABLE));
      policy.events.length = 0;
      const { issues } = await policy.check(nth(0).password);
      expect(issues).toEqual([{ code: 'topology', message: expect.any(String) }]);
      expect(policy.events.map(({ type }) => type)).toEqual(['fault', 'rejected']);
    });
  });

  test('connections that never answer again are replaced', async () => {
    const { relay, options } = await setUp();
    const { post } = await serve((await readyPolicy(options)).register());
    relay.stall();
    for (const n of [1, 2, 3]) await post(nth(n)).expect(503);
    await relay.restore();
    await recovers(post);
    await until(() => options.auditStore.client.pool.numUsed() === 0);
  });

  test('a write whose answer is lost is not sent again', async () => {
    const { direct, relay, options } = await setUp();
    const policy = await readyPolicy({ ...options, maxTopoUse: 5 });
    relay.loseAnswers();
    await expect(policy.claim(nth(0).password)).rejects.toEqual(withCode(UNAVAILABLE));
    await relay.restore();
    await until(() => options.auditStore.client.pool.numUsed() === 0);
    expect(await storedCounts(direct)).toEqual({ [nthTopology(0)]: 1 });
  });

  describe('a row that another transaction has locked', () => {
    async function lockedRow() {
      const { config, store } = await createDatabase(kind);
      const policy = await readyPolicy({
        auditStore: connect(config),
        storeTimeoutMs,
        maxTopoUse: 5,
      });
      await policy.claim(nth(0).password);
      const lock = await store.transaction();
      onTestEnd(() => lock.rollback());
      await lock('password_topology_usage').forUpdate();
      return { store, policy, lock };
    }

    test('a claim that lands after its deadline is given back', async () => {
      const { store, policy, lock } = await lockedRow();
      await expect(policy.claim(nth(0).password)).rejects.toEqual(withCode(UNAVAILABLE));
      const queries = watchQueries(policy.auditStore);
      await lock.commit();
      await until(() => queries.some((sql) => sql.startsWith('UPDATE')));
      await policy.close();
      expect(await storedCounts(store)).toEqual({ [nthTopology(0)]: 1 });
    });

    test('a claim that stays stuck is cancelled on the server', async () => {
      const { store, policy } = await lockedRow();
      const sql =
        kind === MYSQL
          ? store('information_schema.processlist').whereRaw(
              "db = DATABASE() AND info LIKE 'INSERT%'",
            )
          : store('pg_stat_activity').whereRaw(
              "datname = current_database() AND wait_event_type = 'Lock'",
            );
      await expect(policy.claim(nth(0).password)).rejects.toEqual(withCode(UNAVAILABLE));
      expect(await sql.clone()).toHaveLength(1);
      await until(async () => (await sql.clone()).length === 0);
    });
  });
});

onEachDatabase(() => {
  test('a claim that the server undoes is tried again, and counts once', async () => {
    const { config, store } = await createDatabase(POSTGRES);
    const serializable = (connection, done) =>
      connection.query("SET default_transaction_isolation = 'serializable'", done);
    const auditStore = connect({ ...config, pool: { afterCreate: serializable } });
    const policy = await readyPolicy({ auditStore, maxTopoUse: 40, storeTimeoutMs: 60_000 });
    const queries = watchQueries(auditStore);
    const claims = await Promise.all(
      Array.from({ length: 60 }, () => policy.claim(nth(0).password)),
    );
    expect(queries.length).toBeGreaterThan(60);
    expect(claims.filter(Boolean)).toHaveLength(40);
    expect(await storedCounts(store)).toEqual({ [nthTopology(0)]: 40 });
  });
}, [POSTGRES]);

describe('a SQLite file that another connection has locked', () => {
  async function lockedFile(options) {
    const { config, store } = await createDatabase(SQLITE);
    const policy = await readyPolicy({ auditStore: store, ...options });
    const other = connect(config);
    await other.raw('BEGIN EXCLUSIVE');
    return { store, policy, unlock: () => other.raw('COMMIT') };
  }

  test('is waited for without blocking the event loop', async () => {
    const { store, policy, unlock } = await lockedFile({ storeTimeoutMs: 60_000 });
    const queries = watchQueries(store);
    const claiming = policy.claim(nth(0).password);
    await until(() => queries.length > 2);
    await unlock();
    expect(await claiming).not.toBeNull();
    expect(await storedCounts(store)).toEqual({ [nthTopology(0)]: 1 });
    expect(await store.raw('PRAGMA busy_timeout')).toEqual([{ timeout: 5000 }]);
  });

  test('gives a 503 at the deadline', async () => {
    const { policy } = await lockedFile({ storeTimeoutMs: 100 });
    await expect(policy.claim(nth(0).password)).rejects.toEqual(withCode(UNAVAILABLE));
  });
});
