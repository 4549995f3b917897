import { readFileSync, statSync } from 'node:fs';
import { toHistogram } from '../../src/audit/report';
import { histogramLines } from '../../src/cli/formats/histogram';
import { dateAndCap, details, headline, labelOf } from '../../src/cli/formats/summary';
import { formatShare } from '../../src/cli/formats/text';
import { expectError, run, runJson, runOk, saved } from '../support/command';
import { createDatabase, onEachDatabase } from '../support/databases';
import { nthTopology } from '../support/passwords';
import { SECRET, testPolicy } from '../support/policies';

const MARKUP = '<script>alert(1)</script>\x1b[2J';

async function storeWithTwoScopes(kind = undefined) {
  const { url, store } = await createDatabase(kind);
  for (const options of [{ scope: MARKUP }, { scope: 'keyed', auditSecret: SECRET }]) {
    const policy = testPolicy({ auditStore: store, ...options });
    for (const password of ['aB1', 'aB2', 'aB3', 'abc']) await policy.updateTopologyUsage(password);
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
    expect(text).toContain('</script>\\u001b[2J');
    expect(text).not.toContain('\x1b');
  });
});

test('--html writes a private page, even over a public file, in which a scope stays text', async () => {
  const file = saved('old', 'report.html');
  await runOk(['report', '--store', await storeWithTwoScopes(), '--html', file]);
  expect(statSync(file).mode & 0o777).toBe(0o600);
  const page = readFileSync(file, 'utf8');
  expect(page).toMatch(/Sensitive[^]*<table>[^]*<polyline/);
  expect(page).toContain('&lt;script&gt;alert(1)');
  expect(page).not.toMatch(/<script|NaN|https?:|[\da-f]{64}/);
});

/** 100,000 passwords: some in one topology, and the others ten to a topology. */
function distribution(mostUsed) {
  const others = (100_000 - mostUsed) / 10;
  const top = Array.from({ length: 100 }, (_, n) => ({
    topology: nthTopology(n),
    count: n ? 10 : mostUsed,
  }));
  const spread = [
    { count: mostUsed, topologies: 1 },
    { count: 10, topologies: others },
  ];
  return { ...toHistogram(100_000, others + 1, top), spread };
}

test('a levelled store reads as healthy, and a crowded one does not', () => {
  const [levelled, crowded] = [distribution(10), distribution(20_000)];
  expect(headline(levelled)).toBe(
    'The 100 most used masks would open at most 1.0% of these passwords.',
  );
  expect(details(levelled, 10)).toContain('None is over the cap of 10.');
  expect(histogramLines(levelled)[1]).toMatch(/ 10 +0\.01% +▏$/);
  expect(headline(crowded)).toContain('at most 21.0%');
  expect(details(crowded, 10)).toContain('1 is over the cap of 10, by 19,990 passwords');
  expect(histogramLines(crowded)[1]).toMatch(/ 20\.0% +█{24}$/);
});

test('a cap that was not given is not held against a store', () => {
  expect(details(distribution(10), undefined)).toBe('100,000 passwords in 10,000 topologies.');
  expect(dateAndCap(undefined)).toMatch(/\d{4}-\d\d-\d\d.*default cap of 1.*--max-topo-use/);
  expect(dateAndCap(0)).toContain('no cap');
});

test.each([
  ['ullldds', 'ullldds'],
  ['ullllllldddds', 'ul{7}d{4}s'],
  ['l'.repeat(1024), 'l{1024}'],
  [`${'ul'.repeat(9)}dddd${'ul'.repeat(9)}`, `${'ul'.repeat(9)}… (40)`],
])('a topology is written so that it can be read: %#', (topology, label) => {
  expect(labelOf(topology, 0)).toBe(label);
});

test('no share is shown as nothing', () => {
  expect([0, 1e-8, 2.4e-6, 0.00097, 0.5].map(formatShare)).toEqual([
    '0.0%',
    '<0.0001%',
    '0.0002%',
    '0.1%',
    '50.0%',
  ]);
});
