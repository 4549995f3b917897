import { mergeUsage } from '../../../src/audit/admin/merge';
import { Database } from '../../../src/audit/database/database';
import {
  connect,
  emptyDatabase,
  onEachDatabase,
  scopeNames,
  storedCounts,
} from '../../support/databases';
import { nthTopology, passwordFor, withCode } from '../../support/passwords';
import { readyPolicy, SECRET } from '../../support/policies';

const TOPOLOGIES = Array.from({ length: 2000 }, (_, n) => nthTopology(n));
const row = (key, scope = 'users') => ({ scope, key, keyId: null, count: 1 });

onEachDatabase((kind) => {
  async function setUp() {
    const { config, store } = await emptyDatabase(kind);
    const app = await readyPolicy({ auditStore: store, scope: 'app', auditSecret: SECRET });
    // The app's sign-ups move a pooler's sessions around, and would wait for any lock.
    async function* whileAppIsBusy(last = () => []) {
      for (const [index, topology] of TOPOLOGIES.entries()) {
        if (index % 500 === 0) {
          const passwords = TOPOLOGIES.slice(index, index + 4).map((each) => passwordFor(each));
          await Promise.all(passwords.map(app.claim));
        }
        yield row(topology);
      }
      yield* last();
    }
    return { store, whileAppIsBusy, database: new Database(connect(config)) };
  }

  test('every row is stored, while an app signs people up', async () => {
    const { store, database, whileAppIsBusy } = await setUp();
    const progress = [];
    const onProgress = (rows, step) => progress.push(`${step} ${rows}`);
    const result = await mergeUsage(database, whileAppIsBusy(), { add: true, onProgress });
    expect(result).toEqual({ rows: 2000, scopes: ['users'] });
    expect(Object.values(await storedCounts(store))).toEqual(Array(2000).fill(1));
    expect(progress.slice(-2)).toEqual(['reading 2000', 'merging 2000']);
  });

  test('a failed import stores nothing, and leaves nothing for the next', async () => {
    const { store, database, whileAppIsBusy } = await setUp();
    const cutShort = whileAppIsBusy(() => {
      throw new Error('A bad row');
    });
    await expect(mergeUsage(database, cutShort, { add: true })).rejects.toThrow('A bad row');
    const intoKeyedScope = mergeUsage(database, [row('uld'), row('uld', 'app')], { add: true });
    await expect(intoKeyedScope).rejects.toEqual(withCode('ERR_AUDIT_SECRET_MISMATCH'));
    expect(await scopeNames(store)).toEqual(['app']);

    for (const key of ['lll', 'lll']) await mergeUsage(database, [row(key)], { add: true });
    expect(await storedCounts(store)).toEqual({ lll: 2 });
  });
});
