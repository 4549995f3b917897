import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { show } from './support/figures';
import { fill, withStore } from './support/postgres';
import type { Rekey } from './support/rekey-once';

const SCRIPT = fileURLToPath(new URL('support/rekey-once.ts', import.meta.url));

const peaks: number[] = [];
for (const rows of [10_000, 100_000, 1_000_000]) {
  await withStore(async (store, url) => {
    await store('password_topology_scopes').insert({ scope: 'users', key_id: null });
    await fill(store, 0, rows);
    const output = execFileSync(process.execPath, [...process.execArgv, SCRIPT, url]);
    const rekey = JSON.parse(String(output)) as Rekey;
    if (rekey.rows < rows) throw new Error('Some rows were not rekeyed.');
    console.log(`${rows.toLocaleString('en')} rows, from plain to keyed`);
    show('time', rekey.seconds, 's');
    show('longest wait of a claim', rekey.longestWaitSeconds, 's');
    show('the whole process at its peak', rekey.peakMb, 'MB');
    peaks.push(rekey.peakMb);
  });
}
const [, tenth = NaN, whole = NaN] = peaks;
show('memory at 1,000,000 / at 100,000', whole / tenth);
