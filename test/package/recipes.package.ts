import request from 'supertest';
import { onEachDatabase, POSTGRES } from '../support/databases';
import { codesOf } from '../support/passwords';
import { SECRET, until } from '../support/policies';
import { project } from './apps';
import { asOurs, createApp } from './install';
import { createStore, OTHER_TOPOLOGY, PASSWORD as password } from './recipes';
import { RECIPES, SHARED_FILES } from './recipes';

const HOSTS = [
  '@hono/node-server@2.1.13',
  'argon2@0.45.2',
  'better-auth@1.7.30',
  'fastify@5.12.10',
  'hono@4.13.27',
  'passport@0.7.0',
  'passport-local@1.0.0',
  'valibot@1.6.0',
  'zod@4.6.7',
  ...asOurs('express', 'express-session', 'knex', 'pg'),
];

const HINT = /Add [\w -]+ (?:after|at) the/;

// What the recipes leave to the reader's own app.
const READERS_APP = {
  'users.js': `import argon2 from 'argon2';
    ${SHARED_FILES['users.js']}
    const old = { 'weak@example.test': { password: 'letmein' }, 'good@example.test': { password: '${password}' } };
    export const verifyUser = async (email, password) => old[email]?.password === password && old[email];
    export const markCounted = async (user) => void (user.counted = true);

    const hashes = { ada: [], bo: [] };
    export function checkToken(req, res, next) {
      req.user = { id: req.body.token, email: 'quorvathimbrel@example.test' };
      next();
    }
    export const recentHashes = async ({ id }, count) => hashes[id].slice(-count);
    export async function savePassword(req, res) {
      hashes[req.user.id].push(await argon2.hash(req.body.password.normalize(), { memoryCost: 1024 }));
      res.sendStatus(204);
    }`,
  'history-app.js': `${RECIPES['history.js']}
    app.post('/register', policy.register(), (req, res) => res.sendStatus(201));`,
  'passport-app.js': `${RECIPES['passport.js']}
    app.get('/register', (req, res) => res.json(req.session.messages));
    app.get('/', (req, res) => res.sendStatus(req.session.passport?.user ? 201 : 401));`,
  'better-auth-app.js': `import { createServer } from 'node:http';
    import { betterAuth } from 'better-auth';
    import { memoryAdapter } from 'better-auth/adapters/memory';
    import { toNodeHandler } from 'better-auth/node';
    import { bearer } from 'better-auth/plugins';
    import { hooks } from './better-auth.js';
    let token;
    const handler = toNodeHandler(betterAuth({
      hooks,
      plugins: [bearer()],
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

test('every recipe on the page is run, here or in the tests of Next.js and the edge', () => {
  const here = ['options.js', ...SIGN_UPS.map(([file]) => file), 'history.js', 'sign-in.js'];
  const elsewhere = ['next.config.js', 'app/page.js', 'app/sign-up.js', 'worker.js'];
  expect(Object.keys(RECIPES).sort()).toEqual([...here, ...elsewhere].sort());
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
  const app = project(hosts, { ...RECIPES, ...SHARED_FILES, ...READERS_APP });
  const store = await createStore(app);
  return { ...store, url: await app.start(file, { ...store.env, SESSION_SECRET: SECRET, ...env }) };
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

    test('knows the user’s details on a change and a reset, whatever the body says', async () => {
      const { url } = await start('better-auth-app.js');
      const user = { name: 'Thandeka Vrxoblique', email: 'q.oru@mail.north-quay.test' };
      const person = request.agent(url).set('Origin', url);
      const post = (path, body) => person.post(`/api/auth/${path}`).send(body);
      await post('sign-up/email', { ...user, password }).expect(200);
      await post('request-password-reset', user).expect(200);
      const { text: token } = await person.get('/mail');

      for (const [path, proof] of [
        ['change-password', { currentPassword: password }],
        ['reset-password', { token }],
        [`reset-password?token=${token}`, {}],
      ]) {
        for (const newPassword of Object.values(user)) {
          const { body } = await post(path, { ...proof, newPassword, email, name: 'Ada' }).expect(
            422,
          );
          expect(codesOf(body)).toContain('context');
        }
      }
    });

    test('judges a change by bearer token, but without the user’s details, as the page says', async () => {
      const { url } = await start('better-auth-app.js');
      const email = 'q.oru@mail.north-quay.test';
      const { headers } = await toBetterAuth(url, { email, password }).expect(200);
      const change = (newPassword) =>
        postTo('/api/auth/change-password')(url, { currentPassword: password, newPassword }).auth(
          headers['set-auth-token'],
          { type: 'bearer' },
        );
      await change('Liverpool2026!').expect(422);
      await change(email).expect(200);
    });
  });

  describe('history.js', () => {
    const passphrase = (n) => `crème gruel sepal capsize ${n}`;

    test('refuses the user’s last five passwords in either Unicode form, and no others', async () => {
      const { url } = await start('history.js');
      const reset = (token, password) => postTo('/reset')(url, { token, password });
      for (let n = 0; n < 6; n++) await reset('ada', passphrase(n)).expect(204);

      for (const recent of [...[1, 2, 3, 4, 5].map(passphrase), passphrase(5).normalize('NFD')]) {
        expect((await reset('ada', recent).expect(422)).body.errors).toEqual([
          { field: 'password', code: 'recent', message: expect.stringContaining('last five') },
        ]);
      }
      await reset('bo', passphrase(5)).expect(204);
      await reset('ada', passphrase(0)).expect(204);
    });

    test('keeps the preset’s rules, and shows a sign-up nobody’s history', async () => {
      const { url } = await start('history-app.js');
      await postTo('/reset')(url, { token: 'ada', password: 'QuorvathImbrel#7' }).expect(422);
      await postTo('/reset')(url, { token: 'ada', password }).expect(204);
      const user = { id: 'ada' };
      await postTo('/register')(url, { password, user, 'Symbol(user)': user }).expect(201);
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
