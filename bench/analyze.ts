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
try {
  for (const [name, set] of Object.entries({
    'Real passwords': REAL,
    'Mixed scripts': MIXED_SCRIPT,
  })) {
    const million = `${Array.from({ length: 1e6 }, (_, n) => set[n % set.length]).join('\n')}\n`;
    for (const millions of [1, 10]) {
      const file = join(folder, `${name} ${millions}`);
      for (let part = 0; part < millions; part++) appendFileSync(file, million);
      const start = performance.now();
      const { stdout, stderr } = spawnSync(
        process.execPath,
        ['--import', REPORT_PEAK, BIN, 'analyze', file, '--json'],
        { encoding: 'utf8' },
      );
      const seconds = (performance.now() - start) / 1000;
      const { total } = JSON.parse(stdout) as { total: number };
      console.log(`${name}, ${total.toLocaleString('en')} lines`);
      target('lines a second, start-up included', total / seconds, 'at least', 1e6);
      show('peak memory', Number(stderr) / 1024, 'MiB');
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
