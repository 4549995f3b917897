import { setTimeout as sleep } from 'node:timers/promises';
import { connect, emptyDatabase, onEachDatabase, onEachServer } from '../../support/databases';
import {
  MYSQL,
  POSTGRES,
  SQLITE,
  storedCounts,
  watchQueries,
  withSetting,
} from '../../support/databases';
import { nthTopology, withCode } from '../../support/passwords';
import { readyPolicy, until } from '../../support/policies';
import { describeOutage, lockedRow, nth, UNAVAILABLE } from './outage-suite';

onEachServer((kind) => {
  describeOutage(kind, 'refuse');

  describe('a row that another transaction has locked', () => {
    test('a claim that lands after its deadline is given back', async () => {
      const { store, policy, lock } = await lockedRow(kind);
      await expect(policy.claim(nth(0).password)).rejects.toEqual(withCode(UNAVAILABLE));
      const queries = watchQueries(policy.auditStore);
      await lock.commit();
      await until(() => queries.some((sql) => sql.startsWith('UPDATE')));
      await policy.close();
      expect(await storedCounts(store)).toEqual({ [nthTopology(0)]: 1 });
    });
  });
});

onEachDatabase(
  (kind) => {
    test.each(['reject', 'allow'])(
      'under %s, connections that a failover left read-only are replaced, and every claim counts',
      async (onStoreError) => {
        const { config, store } = await emptyDatabase(kind);
        const auditStore = connect({ ...config, pool: { min: 4, max: 4 } });
        const policy = await readyPolicy({ auditStore, onStoreError });
        const { client } = auditStore;
        const pooled = await Promise.all([1, 2, 3, 4].map(() => client.acquireConnection()));
        const sql = `SET SESSION ${kind === POSTGRES ? 'CHARACTERISTICS AS' : ''} TRANSACTION READ ONLY`;
        for (const connection of pooled) {
          await auditStore.raw(sql).connection(connection);
          await client.releaseConnection(connection);
        }
        for (let n = 0; n < 6; n++) await policy.claim(nth(n).password);
        expect(Object.values(await storedCounts(store))).toEqual(Array(6).fill(1));
        expect(policy.events).toEqual([]);
      },
    );
  },
  [POSTGRES, MYSQL],
);

onEachDatabase(() => {
  test('pg’s own query_timeout does not abandon a claim that then counts', async () => {
    const { url, config, store } = await emptyDatabase(POSTGRES);
    const connection = { connectionString: url, query_timeout: 50 };
    const policy = await readyPolicy({
      auditStore: connect({ ...config, connection }),
      maxTopoUse: 5,
    });
    await policy.claim(nth(0).password);
    const lock = await store.transaction();
    await lock('password_topology_usage').forUpdate();
    const [claim] = await Promise.all([
      policy.claim(nth(0).password),
      sleep(200).then(() => lock.commit()),
    ]);
    await claim.release();
    expect(await storedCounts(store)).toEqual({ [nthTopology(0)]: 1 });
  });

  test('a claim that the server undoes is tried again, and counts once', async () => {
    const { config, store } = await emptyDatabase(POSTGRES);
    const auditStore = connect(
      withSetting(config, "SET default_transaction_isolation = 'serializable'"),
    );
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
    const { config, store } = await emptyDatabase(SQLITE);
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
