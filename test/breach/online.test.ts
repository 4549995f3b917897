import { inspect } from 'node:util';
import { gzipSync } from 'node:zlib';
import { createChecker, numbers, presets, pwned } from '../../src';
import { serve } from '../support/http';
import { codesOf, withCode } from '../support/passwords';
import { testPolicy } from '../support/policies';
import { FILLER, rangeServer, sha1 } from '../support/range-server';

const password = 'PaSs1337?';
const SUFFIX = sha1(password).slice(5);
const UNAVAILABLE = 'ERR_BREACH_LOOKUP_UNAVAILABLE';

async function setUp(counts = {}, options = {}) {
  const range = await rangeServer(counts);
  return {
    range,
    policy: testPolicy({ rules: [pwned({ endpoint: range.endpoint, ...options })] }),
  };
}

test.each([
  [1, undefined, ['pwned']],
  [4, 5, []],
  [5, 5, ['pwned']],
  [0, undefined, []],
])('a count of %i with threshold %p gives %j', async (count, threshold, codes) => {
  const { policy } = await setUp({ [password]: count }, { threshold, onError: 'reject' });
  expect(codesOf(await policy.check(password))).toEqual(codes);
});

test('only the prefix leaves the process, with padding asked for', async () => {
  const { range, policy } = await setUp();
  await policy.check(password);
  expect(range.requests).toMatchObject([
    {
      method: 'GET',
      url: `/range/${sha1(password).slice(0, 5)}`,
      headers: { 'add-padding': 'true', 'user-agent': 'express-password-topology' },
    },
  ]);
  expect(JSON.stringify(range.requests)).not.toContain(SUFFIX.slice(0, 6));
});

test.each(['NFC', 'NFD'])(
  'a decomposed password is found if its %s form was breached',
  async (form) => {
    const { policy } = await setUp({ ['Crème-brûlée'.normalize(form)]: 1 });
    expect(codesOf(await policy.check('Crème-brûlée'.normalize('NFD')))).toEqual(['pwned']);
  },
);

test('lower case, other line ends and padding of the same hash hide nothing', async () => {
  const { range, policy } = await setUp();
  range.respond = (res) => res.end(`\ufeff${SUFFIX}:0\n${SUFFIX.toLowerCase()}:9\n`);
  expect(codesOf(await policy.check(password))).toEqual(['pwned']);
});

test('lookups of one prefix share a request, and its range is cached', async () => {
  const { range, policy } = await setUp();
  await Promise.all(Array.from({ length: 20 }, () => policy.check(password)));
  await policy.check(password);
  expect(range.requests).toHaveLength(1);
});

test('the cache is bounded', async () => {
  const { range, policy } = await setUp();
  const large = Array(20_000)
    .fill(`${'A'.repeat(35)}:1`)
    .join('\r\n');
  range.respond = (res) => res.end(large);
  for (let n = 0; n < 30; n++) await policy.check(password + n);
  await policy.check(password + 29);
  expect(range.requests).toHaveLength(30);
  await policy.check(password + 0);
  expect(range.requests).toHaveLength(31);
});

test('nothing is looked up while a cheap rule fails; a breached password gets no hint', async () => {
  const range = await rangeServer({ 'Password1!': 9 });
  const policy = testPolicy({ rules: [pwned({ endpoint: range.endpoint }), numbers()] });
  await policy.check('PaSs-WoRd');
  expect(range.requests).toEqual([]);
  expect((await policy.check('Password1!')).issues).toEqual([
    { code: 'topology', message: expect.any(String) },
    { code: 'pwned', message: expect.stringContaining('Choose another') },
  ]);
});

describe.each([
  ['a 404', (res) => res.writeHead(404).end(FILLER), 'answered 404'],
  ['a 503', (res) => res.writeHead(503).end(), 'answered 503'],
  ['a redirect', (res) => res.writeHead(302, { location: '/elsewhere' }).end(), 'answered 302'],
  ['an empty reply', (res) => res.end(), 'not a range'],
  ['a web page', (res) => res.end('<html>Sign in to the wifi</html>'), 'not a range'],
  ['a row with no count', (res) => res.end(`${FILLER}\r\n${SUFFIX}:`), 'not a range'],
  ['no reply', () => {}, 'in time'],
  ['a reply that stops in mid-row', (res) => res.write(`${FILLER}\r\nABC`), 'in time'],
  ['a cut connection', (res) => res.write(FILLER, () => res.destroy()), 'connection failed'],
  ['a huge reply', (res) => res.end(`${FILLER}\r\n`.repeat(50_000)), 'too large'],
  [
    'a reply that unpacks to a huge one',
    (res) => res.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(Buffer.alloc(5e6))),
    'too large',
  ],
])('%s', (_, respond, reason) => {
  const timeoutMs = reason === 'in time' ? 100 : 60_000;

  test('is a warning and a pass by default, and is not cached', async () => {
    const { range, policy } = await setUp({}, { timeoutMs });
    range.respond = respond;
    expect([(await policy.check(password)).ok, (await policy.check(password)).ok]).toEqual([
      true,
      true,
    ]);
    expect(policy.events).toEqual(
      Array(2).fill({ type: 'warning', ...withCode(UNAVAILABLE, reason).sample }),
    );
  });

  test("is a 503 under 'reject', with no part of the hash", async () => {
    const { range, policy } = await setUp({}, { timeoutMs, onError: 'reject' });
    range.respond = respond;
    const { post, errors } = await serve(policy.register());
    expect((await post({ password }).expect(503)).body).toEqual(withCode(UNAVAILABLE, reason));
    expect(inspect([errors, policy.events], { depth: 9, showHidden: true })).not.toContain(
      sha1(password).slice(0, 5),
    );
  });
});

test.each([
  [true, 201],
  ['allow', 201],
  [false, 503],
  ['reject', 503],
  [undefined, 503],
])('with the service down, an onError that gives %j means %i', async (decision, status) => {
  const onError = jest.fn(async () => decision);
  const { range, policy } = await setUp({}, { onError });
  range.server.close();
  await (await serve(policy.register())).post({ password }).expect(status);
  expect(onError).toHaveBeenCalledWith(withCode(UNAVAILABLE));
});

test('mistakes throw at set-up', () => {
  expect(() => pwned({ threshold: 0 })).toThrow(withCode('ERR_INVALID_OPTION'));
  expect(() => pwned({ endpoint: 'mirror.test' })).toThrow(withCode('ERR_INVALID_OPTION', 'URL'));
  expect(() => createChecker({ rules: [pwned()] })).toThrow(withCode('ERR_ASYNC_RULE'));
});

describe('presets.nist', () => {
  test('wants 15 characters, allows 64, and imposes no composition rule', async () => {
    const { endpoint } = await rangeServer({ passwordpassword: 1 });
    const policy = testPolicy({ ...presets.nist, rules: [pwned({ endpoint })], forbidden: 'l+' });
    const codes = async (value) => codesOf(await policy.check(value, { current: value }));
    expect(await codes('gruelsepalcapsi')).toEqual([]);
    expect(await codes('🦊'.repeat(64))).toEqual([]);
    expect(await codes('gruelsepalcaps')).toEqual(['too_short']);
    expect(await codes('passwordpassword')).toEqual(['pwned']);
  });

  test('has a blocklist of its own, which no two policies share', () => {
    expect(presets.nist.rules.map(({ code }) => code)).toEqual(['context', 'pwned']);
    expect(presets.nist.rules[1]).not.toBe(presets.nist.rules[1]);
    expect(presets.nistWithSecondFactor).toMatchObject({ minLength: 8, mode: 'monitor' });
  });
});
