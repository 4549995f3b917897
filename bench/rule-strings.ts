// How rule strings scale: 10,000 items beside 1,000, from the parsed body to the text of the 422.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { errorBag, passwordPolicy, type FieldRules } from 'express-password-topology';
import knex from 'knex';
import { median, show } from './support/figures';

const ROUNDS = 5;

const db = knex({ client: 'better-sqlite3', connection: ':memory:', useNullAsDefault: true });
await db.raw(`CREATE TABLE tags (id integer PRIMARY KEY)`);
await db.raw(`WITH RECURSIVE n (id) AS (SELECT 0 UNION ALL SELECT id + 1 FROM n WHERE id < 9999)
  INSERT INTO tags SELECT id FROM n`);

const listOf = (length: number, item: (n: number) => unknown): unknown[] =>
  Array.from({ length }, (_, n) => item(n));

const FORMS: Record<string, [FieldRules, bodyOf: (items: number) => object]> = {
  'all pass': [
    { 'tags.*': 'required|integer|min:0' },
    (items) => ({ tags: listOf(items, Number) }),
  ],
  'all fail twice': [{ 'tags.*': 'alpha|min:9' }, (items) => ({ tags: listOf(items, String) })],
  'nested wildcards': [
    { 'rows.*.cells.*': 'alpha' },
    (items) => ({ rows: listOf(items / 10, () => ({ cells: listOf(10, String) })) }),
  ],
  'three fields': [
    { 'u.*.name': 'required|max:9', 'u.*.mail': 'email', 'u.*.tag': 'integer|exists:tags,id' },
    (items) => ({ u: listOf(items, (tag) => ({ mail: `${tag}@example.test`, tag })) }),
  ],
  'exists, half absent': [
    { 'tags.*': 'exists:tags,id' },
    (items) => ({ tags: listOf(items, (n) => (n % 2 ? n : -n)) }),
  ],
};

const policy = passwordPolicy();

async function validate(fields: FieldRules, body: object): Promise<unknown> {
  const req = { body };
  for (const chain of policy.validate(fields, { db })) await chain.run(req);
  return [req, JSON.stringify(errorBag(req).byField())];
}

async function cpuMs(work: () => Promise<unknown>, runs = 1): Promise<number> {
  const before = process.cpuUsage();
  for (let run = 0; run < runs; run++) await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000 / runs;
}

function liveMegabytes(): number {
  gc?.();
  return process.memoryUsage().heapUsed / 1e6;
}

/** The most that is live on the heap at any turn of the event loop, or with the result in hand. */
async function peakMegabytes(work: () => Promise<unknown>): Promise<number> {
  // Whatever the run before has left alive, this replaces with something small.
  await validate({ 'tags.*': 'exists:tags,id' }, { tags: [1, 2] });
  await nextTurn();
  const before = liveMegabytes();
  const results: unknown[] = [];
  void work().then((result) => results.push(result));
  let peak = 0;
  do {
    await nextTurn();
    peak = Math.max(peak, liveMegabytes() - before);
  } while (results.length === 0);
  return peak;
}

for (const [name, [fields, bodyOf]] of Object.entries(FORMS)) {
  const [smallBody, largeBody] = [bodyOf(1000), bodyOf(10_000)];
  const small = () => validate(fields, smallBody);
  const large = () => validate(fields, largeBody);
  await large();
  // Ten small runs make as much garbage to collect as one large one.
  const times: [number, number][] = [];
  for (let round = 0; round < ROUNDS; round++)
    times.push([await cpuMs(small, 10), await cpuMs(large)]);
  const memory = [await peakMegabytes(small), await peakMegabytes(large)] as const;

  show(`${name}: 10,000 items`, median(times.map(([, ms]) => ms)), 'ms of CPU');
  show(`${name}: time beside 1,000 items`, median(times.map(([one, ten]) => ten / one)), 'times');
  show(`${name}: 10,000 items`, memory[1], 'MB');
  show(`${name}: memory beside 1,000 items`, memory[1] / memory[0], 'times');
}

const tooMany = { tags: listOf(33_000, () => 1) };
const refusing = await cpuMs(() => validate({ 'tags.*': 'exists:tags,id' }, tooMany));
show('refusing 33,000 items', refusing, 'ms of CPU');
await db.destroy();
