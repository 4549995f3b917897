import { appendFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pwned } from '../../src';
import { scratchFolder } from '../support/cleanup';
import { withCode } from '../support/passwords';
import { testPolicy } from '../support/policies';
import { sha1 } from '../support/range-server';

const SEEN = Array.from({ length: 150 }, (_, n) => `SeEn-it-${n}`);
const UNSEEN = Array.from({ length: 50 }, (_, n) => `NeVer-${n}-seen`);
const ROWS = SEEN.map((password, n) => `${sha1(password)}:${n + 1}`).sort();

async function rejected(path, passwords, threshold = 1) {
  const rule = pwned({ path, threshold, onError: 'reject', timeoutMs: 60_000 });
  const policy = testPolicy({ rules: [rule], mode: 'monitor' });
  const results = await Promise.all(passwords.map((password) => policy.check(password)));
  return passwords.filter((_, index) => !results[index].ok);
}

function saved(content) {
  const path = join(scratchFolder(), 'pwnedpasswords.txt');
  writeFileSync(path, content);
  return path;
}

test.each([
  ['CRLF', `${ROWS.join('\r\n')}\r\n`],
  ['LF and no last line end', ROWS.join('\n')],
  ['lower case', ROWS.join('\n').toLowerCase()],
  ['byte-order marks inside', ROWS.map((row, n) => (n % 3 ? row : `\ufeff${row}`)).join('\r\n')],
  ['empty rows', `\n${ROWS.join('\r\n\ufeff\r\n\r\n')}\n\n`],
])('one sorted file with %s gives every row and no other', async (_, content) => {
  const path = saved(content);
  expect(await rejected(path, [...SEEN, ...UNSEEN])).toEqual(SEEN);
  expect(await rejected(path, SEEN, 100)).toEqual(SEEN.slice(99));
});

test('a file of one row works', async () => {
  expect(await rejected(saved(`${sha1(SEEN[0])}:1`), SEEN.slice(0, 9))).toEqual([SEEN[0]]);
});

test.each([
  ['empty', ''],
  ['of NTLM hashes', ROWS.map((row) => row.slice(8)).join('\n')],
  ['in another order', ROWS.toReversed().join('\n')],
  ['without counts', ROWS.map((row) => row.slice(0, 40)).join('\n')],
])('a file that is %s is a failure, never "clean"', async (_, content) => {
  await expect(rejected(saved(content), [UNSEEN[0]])).rejects.toEqual(
    withCode('ERR_BREACH_LOOKUP_UNAVAILABLE'),
  );
});

test('a file larger than memory allows is sought in, not read', async () => {
  const path = saved('');
  const row = `\n${sha1(SEEN[0])}:1\n`;
  // Sparse on either side of the row, which is where a bisection looks first.
  truncateSync(path, 2 ** 32);
  appendFileSync(path, row);
  truncateSync(path, 2 ** 33);
  expect(await rejected(path, [SEEN[0]])).toEqual([SEEN[0]]);
});

test('a folder of ranges works, and a missing range is a failure that does not name it', async () => {
  const folder = scratchFolder();
  for (const row of ROWS)
    appendFileSync(join(folder, `${row.slice(0, 5)}.txt`), `\ufeff${row.slice(5)}\r\n`);
  expect(await rejected(folder, SEEN, 100)).toEqual(SEEN.slice(99));
  const error = await rejected(folder, [UNSEEN[0]]).catch((thrown) => thrown);
  expect(error).toEqual(withCode('ERR_BREACH_LOOKUP_UNAVAILABLE', 'no such file'));
  expect(error.stack).not.toContain(sha1(UNSEEN[0]).slice(0, 5));
});

test('a missing path throws at set-up, and is named', () => {
  expect(() => pwned({ path: 'no-such-list' })).toThrow(
    withCode('ERR_UNREADABLE_FILE', 'no-such-list'),
  );
});
