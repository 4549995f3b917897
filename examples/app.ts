import { randomBytes } from 'node:crypto';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import express, { type Express, type Request, type RequestHandler, type Response } from 'express';
import { rejectInvalid, type PasswordPolicy } from 'express-password-topology';
import { rateLimit } from 'express-rate-limit';
import session from 'express-session';
import { matchedData } from 'express-validator';
import { createAnswers, handleError, wantsPage } from './answers';
import { oneAtATime } from './one-at-a-time';
import { homePage } from './pages';
import type { User, Users } from './users';

declare module 'express-session' {
  interface SessionData {
    userId: number;
    passwordVersion: number;
  }
}

declare module 'express-serve-static-core' {
  interface Request {
    user?: User;
  }
}

interface Parts {
  policy: PasswordPolicy;
  users: Users;
  postsPerMinute: number;
  sendResetLink: (email: string, token: string) => void;
}

const EMAIL = 'required|email|max:254';

const PACKAGE_FILES = {
  '/field.js': 'field.min.js',
  '/field.css': 'field.css',
  '/common.js': 'common.min.js',
};

const userOf = (req: Request): User => req.user as User;

export function createApp({ policy, users, postsPerMinute, sendResetLink }: Parts): Express {
  const { show, refuse, onReject, succeed } = createAnswers(policy);
  const app = express().disable('x-powered-by');

  app.use((_req, res, next) => {
    res.set('Content-Security-Policy', "default-src 'self'; frame-ancestors 'none'");
    res.set({ 'Referrer-Policy': 'no-referrer', 'Cache-Control': 'no-store' });
    next();
  });
  app.use(express.static(fileURLToPath(new URL('public', import.meta.url))));
  for (const [path, name] of Object.entries(PACKAGE_FILES)) {
    const file = createRequire(import.meta.url).resolve(`express-password-topology/${name}`);
    const options = { dotfiles: 'allow', headers: { 'Cache-Control': 'no-cache' } } as const;
    app.get(path, (_req, res) => res.sendFile(file, options));
  }

  // Refusals show which topologies are closed, and each sign-up uses one up.
  app.use(
    rateLimit({
      windowMs: 60_000,
      limit: postsPerMinute,
      skip: (req) => req.method !== 'POST',
      handler: (_req, _res, next) => next({ status: 429 }),
    }),
  );
  app.use(express.json(), express.urlencoded(), oneAtATime());
  app.use(
    session({
      // These sessions live in memory, so a secret that ends with the process will do.
      secret: randomBytes(32).toString('hex'),
      resave: false,
      saveUninitialized: false,
      cookie: { sameSite: 'lax' },
    }),
  );
  app.use(async (req, _res, next) => {
    const user = req.session.userId ? await users.byId(req.session.userId) : undefined;
    // A new password signs out every other session.
    if (user?.passwordVersion === req.session.passwordVersion) req.user = user;
    next();
  });

  const signedIn: RequestHandler = (req, res, next) => {
    if (req.user) next();
    else if (req.method === 'GET') res.redirect('/login');
    else
      refuse(
        req,
        res,
        401,
        { field: null, code: 'signed_out', message: 'Sign in first.' },
        '/login',
      );
  };

  const BAD_TOKEN = {
    field: null,
    code: 'bad_token',
    message: 'That link is used up or has expired.',
  };
  const checkToken: RequestHandler = async (req, res, next) => {
    req.user = await users.byResetToken(req.method === 'GET' ? req.query.token : req.body?.token);
    if (req.user) next();
    else refuse(req, res, 400, BAD_TOKEN, '/forgot');
  };

  const TAKEN = {
    field: 'email',
    code: 'unique',
    message: 'That e-mail address already has an account.',
  };
  // This comes before the policy, since a sign-up that is sent again has closed its own topology.
  const checkAddress: RequestHandler = async (req, res, next) => {
    const { email, password } = req.body ?? {};
    const user = typeof email === 'string' ? await users.byEmail(email) : undefined;
    if (!user) return next();
    // After a double click a browser shows only the second answer, so that one has to sign in.
    const isRepeat =
      wantsPage(req) && typeof password === 'string' && (await users.hasPassword(user, password));
    if (!isRepeat) return refuse(req, res, 409, TAKEN);
    await signIn(req, user);
    succeed(req, res, 201, 'registered');
  };

  const fields = (req: Request) => ({ name: userOf(req).name, email: userOf(req).email });

  app.get('/', (req, res) => res.send(homePage(req.user, req.query.done)));
  app.get(['/register', '/login', '/forgot'], show);
  app.get('/password', signedIn, show);
  app.get('/reset', checkToken, show);
  // Password managers send people here to change a password.
  app.get('/.well-known/change-password', (_req, res) => res.redirect('/password'));

  app.post(
    '/register',
    checkAddress,
    policy.validate({ name: 'nullable|string|max:100', email: EMAIL }),
    policy.register({ onReject }),
    async (req: Request, res: Response) => {
      const { name, email, password } = matchedData(req);
      const user = await users.create(name ?? '', email, password);
      // Somebody else was quicker. A 4xx gives the claim back.
      if (!user) return refuse(req, res, 409, TAKEN);
      policy.keep(req);
      await signIn(req, user);
      succeed(req, res, 201, 'registered');
    },
  );

  app.post(
    '/password',
    signedIn,
    policy.change({
      verifyCurrent: (req: Request, current) => users.hasPassword(req.user, current),
      fields,
      onReject,
    }),
    async (req, res) => {
      const user = await users.setPassword(userOf(req), req.body.password);
      policy.keep(req);
      await signIn(req, user);
      succeed(req, res, 200, 'changed');
    },
  );

  // The token comes first, so that strangers can neither probe topologies nor use them up.
  app.post('/reset', checkToken, policy.reset({ fields, onReject }), async (req, res) => {
    if (!(await users.spendResetToken(req.body.token))) {
      return refuse(req, res, 400, BAD_TOKEN, '/forgot');
    }
    const user = await users.setPassword(userOf(req), req.body.password);
    policy.keep(req);
    await signIn(req, user);
    succeed(req, res, 200, 'changed');
  });

  app.post(
    '/forgot',
    policy.validate({ email: EMAIL }),
    rejectInvalid({ onReject }),
    async (req: Request, res: Response) => {
      const user = await users.byEmail(req.body.email);
      if (user) sendResetLink(user.email, await users.createResetToken(user));
      succeed(req, res, 202, 'sent');
    },
  );

  const credentials = policy.validate({ email: EMAIL, password: 'required|string' });
  app.post(
    '/login',
    credentials,
    rejectInvalid({ onReject }),
    async (req: Request, res: Response) => {
      const user = await users.byEmail(req.body.email);
      if (!(await users.hasPassword(user, req.body.password)) || !user) {
        const message = 'The e-mail address or the password is not correct.';
        return refuse(req, res, 401, { field: null, code: 'bad_credentials', message });
      }
      await signIn(req, user);
      succeed(req, res, 200, 'signedIn');
    },
  );

  app.post('/logout', (req, res) => {
    req.session.destroy(() => succeed(req, res, 200, 'signedOut'));
  });

  return app.use(handleError);
}

function signIn(req: Request, { id, passwordVersion }: User): Promise<void> {
  return new Promise((resolve, reject) => {
    req.session.regenerate((error) => {
      if (error) return reject(error);
      Object.assign(req.session, { userId: id, passwordVersion });
      resolve();
    });
  });
}
