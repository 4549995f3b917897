import { connect, emptyDatabase, onEachDatabase, storedCounts } from '../support/databases';
import { testPolicy } from '../support/policies';

// Races between processes are in races.slow.ts.
onEachDatabase((kind) => {
  test('instances that race for new tenants admit exactly the cap in each', async () => {
    const { config, store } = await emptyDatabase(kind);
    const options = { scope: () => undefined, maxTopoUse: 2, storeTimeoutMs: 60_000 };
    const policies = [store, connect(config)].map((auditStore) =>
      testPolicy({ auditStore, ...options }),
    );
    const race = async (scope) => {
      const tries = [...policies, ...policies, ...policies].map(({ admit }) =>
        admit('PaSs1337?', { scope }),
      );
      const results = await Promise.all(tries);
      expect(results.filter(({ ok }) => ok)).toHaveLength(2);
      expect(results.filter(({ issues }) => issues[0]?.hint)).toHaveLength(4);
      expect(await storedCounts(store, scope)).toEqual({ ululdddds: 2 });
    };
    await Promise.all(['a', 'b', 'c'].map(race));
  });

  test('claims that race releases never hold more than the cap', async () => {
    const { store } = await emptyDatabase(kind);
    let [holding, most] = [0, 0];
    const churn = async (policy) => {
      for (let round = 0; round < 25; round++) {
        const claim = await policy.claim('PaSs1337?');
        if (!claim) continue;
        most = Math.max(most, ++holding);
        await policy.usageOf('PaSs1337?');
        holding--;
        await claim.release();
      }
    };
    const options = { auditStore: store, maxTopoUse: 3, storeTimeoutMs: 60_000 };
    await Promise.all(Array.from({ length: 8 }, () => churn(testPolicy(options))));
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(3);
    expect(await storedCounts(store)).toEqual({});
  });
});
