import type { RequestHandler, Response } from 'express';

/**
 * Makes a form that is sent twice wait for its first copy. Otherwise a double click would find its
 * topology taken by itself, and be told to choose another password. With several instances, use a
 * lock in the database.
 */
export function oneAtATime(): RequestHandler {
  const latest = new Map<string, Promise<void>>();
  return async (req, res, next) => {
    const { email, token, password } = req.body ?? {};
    if (typeof password !== 'string') return next();
    const key = JSON.stringify([email, token, password].filter((part) => typeof part === 'string'));
    const earlier = latest.get(key);
    const turn = answered(res).then(() => {
      if (latest.get(key) === turn) latest.delete(key);
    });
    latest.set(key, turn);
    await earlier;
    next();
  };
}

// Not the 'close' event: a second click closes the first connection while its handler still runs.
const answered = (res: Response): Promise<void> =>
  new Promise((resolve) => {
    const end = res.end.bind(res);
    res.end = ((...args: Parameters<typeof end>) => {
      resolve();
      return end(...args);
    }) as typeof end;
  });
