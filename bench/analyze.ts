import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { show, target } from './support/figures';
import { MIXED_SCRIPT, REAL } from './support/passwords';

const BIN = fileURLToPath(new URL('../dist/cli.mjs', import.meta.url));
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

const folder = mkdtempSync(join(tmpdir(), 'topology-bench-'));

/** Runs the whole command on a list of some million lines. */
function analyze(name: string, millions: number, nthLine: (n: number) => string) {
  const file = join(folder, 'list.txt');
  for (let part = 0; part < millions; part++) {
    const lines = Array.from({ length: 1e6 }, (_, n) => nthLine(part * 1e6 + n));
    appendFileSync(file, `${lines.join('\n')}\n`);
  }
  const start = performance.now();
  const { stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_PEAK, BIN, 'analyze', file, '--json'],
    { encoding: 'utf8' },
  );
  const seconds = (performance.now() - start) / 1000;
  rmSync(file);
  const { total, distinct } = JSON.parse(stdout) as { total: number; distinct: number };
  const [lines, topologies] = [total, distinct].map((count) => count.toLocaleString('en'));
  console.log(`${name}, ${lines} lines in ${topologies} topologies`);
  return { rate: total / seconds, peakBytes: Number(stderr) * 1024 };
}

try {
  for (const [name, set] of Object.entries({
    'Real passwords': REAL,
    'Mixed scripts': MIXED_SCRIPT,
  })) {
    for (const millions of [1, 10]) {
      const { rate, peakBytes } = analyze(name, millions, (n) => set[n % set.length] ?? '');
      target('lines a second, start-up included', rate, 'at least', 1e6);
      show('peak memory', peakBytes / 2 ** 20, 'MiB');
    }
  }

  const { rate, peakBytes } = analyze('All distinct', 10, (n) =>
    Array.from(n.toString(4).padStart(14, '0'), (digit) => 'Aa1!'[Number(digit)]).join(''),
  );
  show('lines a second, start-up included', rate);
  target('peak memory in MB', peakBytes / 1e6, 'at most', 600);
} finally {
  rmSync(folder, { recursive: true });
}
