import { passwordPolicy } from 'express-password-topology';
import type { Knex } from 'knex';
import { createKeying } from '../src/audit/keys';
import { median, percentile, show, target } from './support/figures';
import { MIXED_SCRIPT, REAL } from './support/passwords';
import { USAGE, withStore } from './support/postgres';
import { simulateSignUps, weightedDraws } from './support/sign-ups';

const CHECKS = 5000;
const SECRET = 'the secret of a benchmark store.';

const drawsFrom = (set: string[]) =>
  weightedDraws(set.filter(({ length }) => length >= 8).map((password) => [password, 1]));

async function measure(
  name: string,
  auditStore: Knex,
  options: object,
  set: string[],
): Promise<void> {
  const policy = passwordPolicy({ auditStore, ...options });
  await policy.ready();
  const draw = drawsFrom(set);
  let queries = 0;
  const countQuery = (): number => queries++;
  auditStore.on('query', countQuery);
  const checks: { ms: number; queries: number }[] = [];
  while (checks.length < 2 * CHECKS) {
    const [password, queriesBefore, cpuBefore] = [draw(), queries, process.cpuUsage()];
    const { issues } = await policy.check(password);
    const { user, system } = process.cpuUsage(cpuBefore);
    if (issues[0]?.hint)
      checks.push({ ms: (user + system) / 1000, queries: queries - queriesBefore });
    else if (issues.length > 0) throw new Error('A refusal had no hint.');
  }
  auditStore.off('query', countQuery);

  const warm = checks.slice(CHECKS);
  const times = warm.map(({ ms }) => ms);
  const queryCounts = warm.map((check) => check.queries);
  console.log(name);
  show('CPU at the median', median(times), 'ms');
  target('CPU at p99', percentile(times, 0.99), 'at most', 1, 'ms');
  target('queries at p99', percentile(queryCounts, 0.99), 'at most', 1);
}

await withStore(async (store) => {
  // Closed by simulated sign-ups, so that they crowd around the very passwords that are checked.
  const closed = [...simulateSignUps(1e6, 1, drawsFrom(REAL)).after.keys()];
  const { keyOf } = createKeying(SECRET);
  while (closed.length > 0) {
    const batch = closed.splice(-20_000);
    for (const [scope, keys] of Object.entries({ users: batch, keyed: batch.map(keyOf) })) {
      await store.raw(`INSERT INTO ${USAGE} SELECT ?, unnest(?::text[]), 1`, [scope, keys]);
    }
  }
  await store.raw(`VACUUM ANALYZE ${USAGE}`);
  gc?.();
  await measure('Real passwords', store, {}, REAL);
  await measure('Mixed scripts', store, {}, MIXED_SCRIPT);
  await measure('Real passwords, keyed', store, { scope: 'keyed', auditSecret: SECRET }, REAL);
});
