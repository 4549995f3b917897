import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { median, show, target } from './support/figures';
import type { Load } from './support/load-once';
import { fill, withStore } from './support/postgres';

const SCRIPT = fileURLToPath(new URL('support/load-once.ts', import.meta.url));

function measure(name: string, way: 'ready' | 'pluck', url: string): Load {
  const runs = [1, 2, 3].map(
    () =>
      JSON.parse(
        execFileSync(process.execPath, [...process.execArgv, SCRIPT, way, url], {
          encoding: 'utf8',
        }),
      ) as Load,
  );
  const typical = (figure: keyof Load): number => median(runs.map((run) => run[figure]));
  const load = {
    seconds: typical('seconds'),
    keptMb: typical('keptMb'),
    peakMb: typical('peakMb'),
    checkNs: typical('checkNs'),
    stallMs: Math.max(...runs.map(({ stallMs }) => stallMs)),
  };
  console.log(name);
  show('time', load.seconds, 's');
  show('memory kept', load.keptMb, 'MB');
  show('growth of the process at its peak', load.peakMb, 'MB');
  show('longest event-loop stall', load.stallMs, 'ms');
  if (way === 'ready') show('check()', load.checkNs, 'ns');
  return load;
}

await withStore(async (store, url) => {
  await fill(store, 0, 1e6);
  const pluck = measure('pluck into a Set, 1,000,000 closed', 'pluck', url);
  const million = measure('ready(), 1,000,000 closed', 'ready', url);
  target('kept', million.keptMb, 'at most', 24, 'MB');
  target('time / pluck', million.seconds / pluck.seconds, 'at most', 1.5);
  target('stall', million.stallMs, 'at most', 100, 'ms');

  await fill(store, 1e6, 1e7);
  const ten = measure('ready(), 10,000,000 closed', 'ready', url);
  target('time / 1,000,000', ten.seconds / million.seconds, 'at most', 12);
  target('memory / 1,000,000', ten.keptMb / million.keptMb, 'at most', 12);
  target('check() / 1,000,000', ten.checkNs / million.checkNs, 'at most', 2);
});
