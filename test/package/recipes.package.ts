import request from 'supertest';
import { createDatabase, onEachDatabase, POSTGRES, storedCounts } from '../support/databases';
import { codeBlocks } from '../support/docs';
import { codesOf } from '../support/passwords';
import { SECRET, until } from '../support/policies';
import { project } from './apps';
import { asOurs, createApp } from './install';

const HOSTS = [
  '@hono/node-server@2.1.13',
  'better-auth@1.7.30',
  'fastify@5.12.10',
  'hono@4.13.27',
  'passport@0.7.0',
  'passport-local@1.0.0',
  'valibot@1.6.0',
  'zod@4.6.7',
  ...asOurs('express', 'express-session', 'knex', 'pg'),
];

/** Each block of the page, under the file name on its first line. */
const RECIPES = Object.fromEntries(
  codeBlocks('docs/recipes.md', 'js').map((code) => [/^\/\/ (\S+)/.exec(code)[1], code]),
);

const [password, OTHER_TOPOLOGY] = ['tu7Rnip!kiln', 'k4-Zorem#inT9'];
const HINT = /Add an? [\w -]+ (?:after|at) the/;

// What the recipes leave to the reader's own app.
const READERS_APP = {
  'package.json': '{ "type": "module" }',
  'users.js': `const taken = new Set();
    export async function createUser({ email }) {
      if (email.startsWith('fault')) throw new Error('The users are out of reach.');
      return taken.has(email) ? null : (taken.add(email), { email });
    }
    const old = { 'weak@example.test': { password: 'letmein' }, 'good@example.test': { password: '${password}' } };
    export const verifyUser = async (email, password) => old[email]?.password === password && old[email];
    export const markCounted = async (user) => void (user.counted = true);`,
  'passport-app.js': `${RECIPES['passport.js']}
    app.get('/register', (req, res) => res.json(req.session.messages));
    app.get('/', (req, res) => res.sendStatus(req.session.passport?.user ? 201 : 401));`,
  'better-auth-app.js': `import { createServer } from 'node:http';
    import { betterAuth } from 'better-auth';
    import { memoryAdapter } from 'better-auth/adapters/memory';
    import { toNodeHandler } from 'better-auth/node';
    import { hooks } from './better-auth.js';
    let token;
    const handler = toNodeHandler(betterAuth({
      hooks,
      secret: process.env.SESSION_SECRET,
      baseURL: 'http://127.0.0.1:' + process.env.PORT,
      database: memoryAdapter({ user: [], session: [], account: [], verification: [] }),
      telemetry: { enabled: false },
      emailAndPassword: {
        enabled: true,
        autoSignIn: !process.env.HIDE_TAKEN,
        sendResetPassword: async (sent) => (token = sent.token),
      },
    }));
    createServer((req, res) => (req.url === '/mail' ? res.end(token) : handler(req, res)))
      .listen(process.env.PORT);`,
};

const postTo = (path) => (url, body) => request(url).post(path).send(body);
const toBetterAuth = (url, body) =>
  postTo('/api/auth/sign-up/email')(url, { name: 'Ada', ...body });
const byForm = (url, body) =>
  request.agent(url).post('/register').type('form').send(body).redirects(1);

const JSON_API = { send: postTo('/register'), saved: 201, refused: 422, taken: 409 };
const SIGN_UPS = Object.entries({
  'fastify.js': JSON_API,
  'hono.js': JSON_API,
  'better-auth.js': {
    app: 'better-auth-app.js',
    send: toBetterAuth,
    saved: 200,
    refused: 422,
    taken: 422,
  },
  'zod.js': JSON_API,
  'valibot.js': JSON_API,
  'passport.js': { app: 'passport-app.js', send: byForm, saved: 201, refused: 200, taken: 200 },
  'error-shape.js': { ...JSON_API, refused: 400 },
});

let hosts;
beforeAll(async () => (hosts = await createApp('hosts', ...HOSTS)), 600_000);

test('every recipe on the page is run here', () => {
  const run = ['options.js', ...SIGN_UPS.map(([file]) => file), 'sign-in.js'];
  expect(Object.keys(RECIPES)).toEqual(run);
});

test('policy.schema in a Zod or Valibot object throws, as the page says', () => {
  const program = `import { createPolicy } from 'express-password-topology/server';
    import * as v from 'valibot';
    import { z } from 'zod';
    const form = { password: '${password}' };
    const parse = (inZod, inValibot) => Promise.allSettled([
      (async () => z.object({ password: inZod }).safeParseAsync(form))(),
      (async () => v.safeParseAsync(v.objectAsync({ password: inValibot }), form))(),
    ]);
    const { schema } = createPolicy();
    const results = [await parse(z.string(), v.string()), await parse(schema, schema)];
    console.log(JSON.stringify(results.map((both) => both.map(({ status }) => status))));`;
  expect(project(hosts, { 'app.mjs': program }).result('app.mjs')).toEqual([
    ['fulfilled', 'fulfilled'],
    ['rejected', 'rejected'],
  ]);
});

/** Runs a recipe at a cap of 2, on a store of its own. */
async function start(file, env = {}) {
  const { url: storeUrl, store } = await createDatabase(POSTGRES, { migrated: false });
  // The longer deadline is for a busy machine, where twenty requests may wait their turn.
  const options = RECIPES['options.js'].replace(
    'maxTopoUse: 10',
    'maxTopoUse: 2, storeTimeoutMs: 60000',
  );
  const url = await project(hosts, { ...RECIPES, ...READERS_APP, 'options.js': options }).start(
    file,
    {
      TOPOLOGY_AUDIT_URL: storeUrl,
      TOPOLOGY_AUDIT_SECRET: SECRET,
      SESSION_SECRET: SECRET,
      ...env,
    },
  );
  return {
    url,
    counts: async () => Object.values(await storedCounts(store)),
    breakStore: () => store.schema.renameTable('password_topology_usage', 'gone'),
    mendStore: () => store.schema.renameTable('gone', 'password_topology_usage'),
  };
}

onEachDatabase(() => {
  describe.each(SIGN_UPS)('%s', (file, { app = file, send, saved, refused, taken }) => {
    test('admits exactly 2 of 20 simultaneous sign-ups, and gives the rest hints', async () => {
      const { url, counts } = await start(app);
      const answers = await Promise.all(
        Array.from({ length: 20 }, (_, n) => send(url, { email: `p${n}@example.test`, password })),
      );
      const outcomes = answers.map(({ status, text }) => [status, HINT.test(text)]);
      expect(outcomes.sort((a, b) => a[1] - b[1])).toEqual([
        ...Array(2).fill([saved, false]),
        ...Array(18).fill([refused, true]),
      ]);
      expect(answers.filter(({ text }) => text.includes(password))).toEqual([]);
      expect(await counts()).toEqual([2]);
    });

    test('refuses bad input, frees a taken address’s claim, and gives a 503 in an outage', async () => {
      const { url, counts, breakStore } = await start(app);
      const email = 'quorvathimbrel@example.test';
      for (const bad of [undefined, [password, password], 'QuorvathImbrel#7']) {
        const { status, text } = await send(url, { email, password: bad });
        expect([bad, status]).toEqual([bad, refused]);
        expect(text).not.toMatch(/tu7Rnip|Imbrel#/);
      }

      await send(url, { email, password }).expect(saved);
      // At a cap of 2, the second of these would get a hint if the first had kept its claim.
      for (let attempt = 0; attempt < 2; attempt++) {
        expect((await send(url, { email, password }).expect(taken)).text).not.toMatch(HINT);
      }
      await until(async () => (await counts())[0] === 1);

      await breakStore();
      await send(url, { email: 'late@example.test', password: OTHER_TOPOLOGY }).expect(503);
    });

    if (file === 'better-auth.js') return;
    test('keeps the claim if saving the user throws', async () => {
      const { url, counts } = await start(app);
      await send(url, { email: 'fault@example.test', password }).expect(500);
      await send(url, { email: 'next@example.test', password }).expect(saved);
      expect(await counts()).toEqual([2]);
    });
  });

  describe('better-auth.js', () => {
    const email = 'you@example.test';

    test('frees the claim of a taken address that is answered with a 200', async () => {
      const { url, counts } = await start('better-auth-app.js', { HIDE_TAKEN: 'true' });
      for (let attempt = 0; attempt < 3; attempt++) {
        await toBetterAuth(url, { email, password }).expect(200);
      }
      expect(await counts()).toEqual([1]);
    });

    test('guards a change and a reset, where a refusal spends no token', async () => {
      const { url, counts } = await start('better-auth-app.js');
      const person = request.agent(url).set('Origin', url);
      const post = (path, body) => person.post(`/api/auth/${path}`).send(body);
      await post('sign-up/email', { name: 'Ada', email, password }).expect(200);

      const change = (currentPassword, newPassword) =>
        post('change-password', { currentPassword, newPassword });
      expect(codesOf((await change(password, password).expect(422)).body)).toContain(
        'like_current',
      );
      await change('not the password', OTHER_TOPOLOGY).expect(400);
      expect(await counts()).toEqual([1]);
      await change(password, OTHER_TOPOLOGY).expect(200);

      await post('request-password-reset', { email }).expect(200);
      const { text: token } = await person.get('/mail');
      await post('reset-password', { token, newPassword: 'Liverpool2026!' }).expect(422);
      await post('reset-password', { token: 'forged', newPassword: password }).expect(400);
      await post('reset-password', { token, newPassword: password }).expect(200);
      expect((await counts()).sort()).toEqual([1, 2]);
    });
  });

  test('sign-in.js reviews a password, counts it once, and lets people in during an outage', async () => {
    const { url, counts, breakStore, mendStore } = await start('sign-in.js');
    const signIn = (name, typed) =>
      postTo('/login')(url, { email: `${name}@example.test`, password: typed });
    const fine = { shouldChangePassword: false, issues: [] };

    await signIn('good', 'wrong').expect(401);
    await breakStore();
    await signIn('good', password).expect(200, fine);
    await mendStore();
    expect(await counts()).toEqual([]);
    for (let visit = 0; visit < 3; visit++) await signIn('good', password).expect(200, fine);
    expect(await counts()).toEqual([1]);

    const { body } = await signIn('weak', 'letmein').expect(200);
    expect(body.shouldChangePassword).toBe(true);
    expect(codesOf(body)).toEqual(expect.arrayContaining(['too_short', 'common']));
  });
}, [POSTGRES]);
