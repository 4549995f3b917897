import { passwordPolicy, toTopology } from 'express-password-topology';
import { inTurns, show, target } from './support/figures';
import { nthPassword } from './support/passwords';
import { fill, USAGE, withStore } from './support/postgres';

const CLAIMS = 1000;
const AT_ONCE = 10;

await withStore(async (store) => {
  let next = 0;
  const rate =
    (claim: (password: string, topology: string) => PromiseLike<unknown>) =>
    async (): Promise<number> => {
      const work = Array.from({ length: CLAIMS }, () => nthPassword(next++))
        .map((password) => [password, toTopology(password)] as const)
        .values();
      const start = performance.now();
      await Promise.all(
        Array.from({ length: AT_ONCE }, async () => {
          for (const [password, topology] of work) await claim(password, topology);
        }),
      );
      const seconds = (performance.now() - start) / 1000;
      if (isEmpty) await store(USAGE).truncate();
      return CLAIMS / seconds;
    };

  let isEmpty = true;
  for (const rows of [0, 1_000_000]) {
    isEmpty = rows === 0;
    await fill(store, 0, rows);
    const policy = passwordPolicy({ auditStore: store });
    await policy.ready();
    console.log(`${rows.toLocaleString('en')} rows`);
    const compare = await inTurns(31, 'a second', {
      'claim()': rate((password) => policy.claim(password)),
      'a raw upsert': rate((_, topology) =>
        store.raw(
          `INSERT INTO ${USAGE} VALUES (?, ?, 1) ON CONFLICT (scope, topology)
            DO UPDATE SET count = ${USAGE}.count + 1 WHERE ${USAGE}.count < ? RETURNING count`,
          ['users', topology, 1],
        ),
      ),
      'lock, then insert': rate((_, topology) =>
        store.transaction(async (transaction) => {
          const found = await transaction(USAGE)
            .where({ scope: 'users', topology })
            .forUpdate()
            .first();
          if (!found) await transaction(USAGE).insert({ scope: 'users', topology, count: 1 });
        }),
      ),
    });
    show('lock, then insert / raw', compare('lock, then insert', 'a raw upsert'));
    target('claim() / raw', compare('claim()', 'a raw upsert'), 'at least', 0.85);
  }
});
