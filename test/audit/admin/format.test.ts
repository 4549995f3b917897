import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { migrateStore } from '../../../src';
import { createDatabase, onEachDatabase } from '../../support/databases';
import { codesOf, withCode } from '../../support/passwords';
import { readyPolicy, SECRET, testPolicy } from '../../support/policies';

// What each scope of the dumps was given, at a cap of 3. The last claim was given back.
const USES = { 'PaSs1337?': 3, '7#horse battery': 2, 'пароль№1Ж': 1, '4096!!vnxq': 0 };
const SCOPES = [['users'], ["Zoë's café"], ['keyed', SECRET]];

onEachDatabase((kind) => {
  test('a store that the first release wrote has every count, plain or keyed', async () => {
    const { store: auditStore } = await createDatabase(kind, { migrated: false });
    const dump = readFileSync(join(__dirname, `released/${auditStore.client.dialect}.sql`), 'utf8');
    for (const sql of dump.split(';\n').filter(Boolean)) await auditStore.raw(sql);
    await migrateStore(auditStore);

    for (const [scope, auditSecret] of SCOPES) {
      for (const own of [scope, () => scope]) {
        const policy = await readyPolicy({ auditStore, auditSecret, scope: own, maxTopoUse: 3 });
        for (const [password, uses] of Object.entries(USES)) {
          expect([password, await policy.usageOf(password, { scope })]).toEqual([password, uses]);
        }
        expect(await policy.report({ scope })).toMatchObject({ total: 6, distinct: 3, closed: 1 });
        expect(codesOf(await policy.check('PaSs1337?', { scope }))).toEqual(['topology']);
      }
      const { claim } = testPolicy({ auditStore, auditSecret, scope, maxTopoUse: 3 });
      expect(await claim('7#horse battery')).not.toBeNull();
      expect(await claim('7#horse battery')).toBeNull();
    }
    const withNoSecret = testPolicy({ auditStore, scope: 'keyed' });
    await expect(withNoSecret.ready()).rejects.toEqual(withCode('ERR_AUDIT_SECRET_MISMATCH'));
  });
});
