import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { version } from '../../package.json';
import { onTestEnd, scratchFolder } from '../support/cleanup';
import {
  BIN,
  config,
  expectError,
  run,
  runJson,
  runOk,
  saved,
  startCommand,
} from '../support/command';
import { createDatabase, onEachDatabase, onEachServer } from '../support/databases';
import { SECRET, testPolicy } from '../support/policies';
import { stop } from '../support/processes';
import { rangeServer } from '../support/range-server';
import { throughRelay } from '../support/relay';
import { SAVED_AS } from '../support/saved-as';

test('--help and --version', async () => {
  expect(await runOk(['--version'])).toBe(`${version}\n`);
  expect(await runOk(['--help'])).toMatch(
    /migrate[^]*check[^]*analyze[^]*report[^]*export[^]*import/,
  );
  expect(await runOk(['import', '--help'])).toMatch(/--add[^]*--store/);
  expect((await run([])).status).toBe(2);
});

test.each([
  [['check', 'hunter2'], 'takes no argument'],
  [['check', '--password=hunter2'], 'unknown option'],
  [['hunter2'], 'unknown command'],
  [['report', 'postgres://app:hunter2@127.0.0.1/audit'], 'too many arguments'],
  [['report', '--store', 'redis://app:hunter2@127.0.0.1'], 'postgres://'],
  [['report', '--store', 'postgres://app:hunter2#/@127.0.0.1/audit'], 'percent-encoded'],
  [['report'], 'No store is named'],
  [['check', '--config', 'no-such.js'], 'no-such.js'],
  [['check', '--max-topo-use', 'many'], 'maxTopoUse'],
])('%j is one line that shows no secret', async (args, words) => {
  const result = await run(args);
  expectError(result, words);
  expect(result.stderr).not.toContain('hunter2');
});

describe('migrate', () => {
  onEachDatabase((kind) => {
    test('makes the store, which other commands ask for until then', async () => {
      const { url, store } = await createDatabase(kind, { migrated: false });
      const env = { TOPOLOGY_AUDIT_URL: url };
      expectError(await run(['report'], { env }), 'password-topology migrate');
      expect(await runJson(['migrate'], { env })).toEqual({ applied: ['001_create_audit_store'] });
      expect(await runOk(['migrate'], { env })).toContain('up to date');
      expect(await testPolicy({ auditStore: store }).claim('a')).not.toBeNull();
    });
  });

  test('alone makes a SQLite file, for its owner only', async () => {
    const file = join(scratchFolder(), 'new.sqlite');
    await run(['export', '--store', `sqlite:${file}`]);
    expect(existsSync(file)).toBe(false);
    await runOk(['migrate', '--store', `sqlite:${file}`]);
    expect(statSync(file).mode & 0o777).toBe(0o600);
  });
});

onEachServer((kind) => {
  test.each([
    ['refuse', 'refused'],
    ['stall', 'in time'],
  ])('a store that starts to %s is one line without its password', async (outage, words) => {
    const { relay, url } = await throughRelay(await createDatabase(kind));
    relay[outage]();
    const flags = [
      '--store',
      Object.assign(new URL(url), { password: 'hunter2' }).href,
      '--config',
      config('{ storeTimeoutMs: 1000 }'),
    ];
    for (const command of ['migrate', 'check', 'export']) {
      const result = await run([command, ...flags], { input: 'Password1!' });
      expectError(result, words);
      expect(result.stderr).not.toContain('hunter2');
    }
  });
});

describe('check', () => {
  test('gives the issues and the hint, and never the password', async () => {
    expect(await runOk(['check'], { input: 'PaSs1337?\r\n' })).toBe('The password passes.\n');
    const text = await run(['check'], { input: 'Password1!\n' });
    expect(text).toEqual({
      status: 1,
      stdout: expect.stringMatching(/^topology: .*\nhint: Add .*\n$/),
      stderr: '',
    });
    const json = await run(['check', '--json'], { input: 'Password1!' });
    expect(JSON.parse(json.stdout)).toMatchObject({
      ok: false,
      issues: [{ code: 'topology', hint: {} }],
    });
    expect(text.stdout + json.stdout).not.toMatch(/Password1|ulllllllds/);
    expectError(await run(['check'], { input: 'one\ntwo\n' }), 'analyze');
  });

  test.each([
    ['export default { minLength: 12 }', 'policy.mjs'],
    ['export const minLength = 12', 'policy.mjs'],
    ['module.exports = { minLength: 12 }', 'policy.cjs'],
  ])('takes its options from "%s"', async (source, name) => {
    const { stdout } = await run(['check', '--config', saved(source, name)], {
      input: 'PaSs1337?',
    });
    expect(stdout).toContain('at least 12');
  });

  test('asks the store, and writes nothing to it', async () => {
    const { url, store } = await createDatabase();
    await runOk(['check', '--store', url], { input: 'PaSs1337?' });
    await testPolicy({ auditStore: store, auditSecret: SECRET }).claim('WoRd2468!');
    const keyed = { input: 'PaSs1337?', env: { TOPOLOGY_AUDIT_SECRET: SECRET } };
    expect((await run(['check', '--store', url], keyed)).status).toBe(1);
    expectError(
      await run(['check', '--store', url], { input: 'Password1!' }),
      'no secret was given',
    );
  });
});

// util-linux's `script` gives a command a terminal.
const hasScript = String(spawnSync('script', ['--version']).stdout).includes('util-linux');

(hasScript ? describe : describe.skip)('on a terminal', () => {
  async function onTerminal(args, typed = '') {
    const child = spawn('script', ['-qec', `'${process.execPath}' '${BIN}' ${args}`, '/dev/null']);
    onTestEnd(() => stop(child));
    let screen = '';
    child.stdout.on(
      'data',
      (data) => (screen += data).endsWith('Password: ') && child.stdin.write(typed),
    );
    const [status] = await once(child, 'close');
    return { status, screen };
  }

  test('check hides what is typed', async () => {
    const { status, screen } = await onTerminal('check', 'Marmalade26\r');
    expect([status, screen]).toEqual([1, expect.stringContaining('hint: ')]);
    expect(screen).not.toContain('Marmalade');
  });

  test('analyze shows its progress', async () => {
    expect((await onTerminal(`analyze '${saved('one\n')}'`)).screen).toContain('passwords read');
  });
});

describe('analyze', () => {
  const LIST = [
    'Password1!',
    '',
    'Marmalad2?',
    'owl',
    'PaSs1337?',
    'WoRd2468!',
    ' cœur €3 ',
    '   ',
    'a'.repeat(2000),
  ].join('\n');
  const portion = (count) => ({ count, share: count / 8 });
  const EXPECTED = {
    total: 8,
    distinct: 5,
    top: [
      { topology: 'ulllllllds', count: 2 },
      { topology: 'ululdddds', count: 2 },
      { topology: 'lll', count: 1 },
      { topology: 'sllllssds', count: 1 },
      { topology: 'sss', count: 1 },
    ],
    shares: { top1: 2 / 8, top5: 7 / 8, top100: 7 / 8 },
    rejected: { too_short: portion(3), too_long: portion(1), topology: portion(2) },
    rejectedByAny: portion(6),
    overCap: portion(1),
  };

  test.each(SAVED_AS)('reads %s', async (_, save) => {
    expect(await runJson(['analyze', saved(save(LIST))])).toMatchObject(EXPECTED);
  });

  test('prints bars and shares from standard input, and no password', async () => {
    const text = await runOk(['analyze', '-'], { input: LIST });
    expect(text).toMatch(/ulllllllds +2 +25\.0% +█+\n[^]*Top 5: 87\.5%[^]*too_short +3 +37\.5%/);
    expect(text).not.toMatch(/Password1|Marmalad|owl/);
    expect(await runJson(['analyze', '-'])).toMatchObject({
      total: 0,
      top: [],
      shares: { top1: 0 },
    });
  });

  test('runs the config’s rules, and uses the network only when asked', async () => {
    const range = await rangeServer({ owl: 1 });
    const args = [
      'analyze',
      saved(LIST),
      '--config',
      config(`{ rules: [lib.numbers(), lib.pwned({ endpoint: '${range.endpoint}' })] }`),
    ];
    expect(await runJson(args)).toMatchObject({
      rejected: { numbers: portion(2) },
      skippedRules: ['pwned'],
    });
    expect(range.requests).toEqual([]);
    expect(await runJson([...args, '--online'])).toMatchObject({ rejected: { pwned: portion(1) } });
  });

  test('refuses a missing file, a binary one, and a line that never ends', async () => {
    expectError(await run(['analyze', 'no-such.txt']), 'no-such.txt: there is no such file');
    expectError(await run(['analyze', saved(deflateSync(LIST))]), 'binary');
    const { child, ended } = startCommand(['analyze', '-']);
    child.stdin.write('a'.repeat(200_000));
    expectError(await ended, 'a line is longer');
  });

  test('a closed pipe is one line', async () => {
    const { child, ended } = startCommand(['analyze', '-']);
    child.stdout.destroy();
    child.stdin.end(LIST);
    expectError(await ended, 'pipe was closed');
  });
});

describe('report', () => {
  const MARKUP = '<script>alert(1)</script>\x1b[2J';

  async function storeWithTwoScopes(kind = undefined) {
    const { url, store } = await createDatabase(kind);
    for (const options of [{ scope: MARKUP }, { scope: 'keyed', auditSecret: SECRET }]) {
      const policy = testPolicy({ auditStore: store, ...options });
      for (const password of ['aB1', 'aB2', 'aB3', 'abc'])
        await policy.updateTopologyUsage(password);
    }
    return url;
  }

  onEachDatabase((kind) => {
    test('adds up each scope, with no names for a keyed one', async () => {
      const args = ['report', '--store', await storeWithTwoScopes(kind), '--max-topo-use', '2'];
      expect(await runJson(args)).toMatchObject({
        total: 8,
        scopes: [
          {
            scope: MARKUP,
            total: 4,
            distinct: 2,
            closed: 1,
            top: [{ topology: 'lud', count: 3 }, {}],
          },
          { scope: 'keyed', keyed: true, total: 4, top: [{ topology: null, count: 3 }, {}] },
        ],
      });
      expect(await runJson([...args, '--scope', MARKUP])).toMatchObject({
        total: 4,
        distinct: 2,
        closed: 1,
      });
      expectError(await run([...args, '--scope', 'Keyed']), 'no scope "Keyed"');
      const text = await runOk(args);
      expect(text).toMatch(/^Sensitive[^]*Closed at a cap of 2: 1[^]*lud +3[^]*#1 +3/);
      expect(text).not.toContain('\x1b');
    });
  });

  test('--html writes a private page, even over a public file, in which a scope stays text', async () => {
    const file = saved('old', 'report.html');
    await runOk(['report', '--store', await storeWithTwoScopes(), '--html', file]);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    const page = readFileSync(file, 'utf8');
    expect(page).toMatch(/Sensitive[^]*<table>[^]*<polyline/);
    expect(page).not.toMatch(/<script|NaN|https?:|[\da-f]{64}/);
  });
});
