// Each route answers a browser's form with a page, and anything else with JSON.
import type { ErrorRequestHandler, Request, RequestHandler, Response } from 'express';
import { PasswordPolicyError } from 'express-password-topology';
import type { FieldError, PasswordPolicy } from 'express-password-topology';
import { formPage, messagePage, NOTICES, type FormPath } from './pages';

export const wantsPage = (req: Request): boolean => req.accepts(['json', 'html']) === 'html';

export function createAnswers(policy: PasswordPolicy) {
  function page(req: Request, errors: FieldError[], path = formPathOf(req)): string {
    const config = policy.fieldConfig('en', { change: path === '/password' });
    const sent = req.method === 'GET' ? req.query : (req.body ?? {});
    return formPage(path, { sent, errors, config, user: req.user });
  }

  function answer(req: Request, res: Response, errors: FieldError[], path?: FormPath): void {
    if (wantsPage(req)) res.send(page(req, errors, path));
    else res.json({ message: errors[0]?.message, errors });
  }

  const show: RequestHandler = (req, res) => void res.send(page(req, []));

  return {
    show,
    onReject(errors: FieldError[], req: Request, res: Response): void {
      answer(req, res.status(422), errors);
    },
    refuse(req: Request, res: Response, status: number, error: FieldError, form?: FormPath): void {
      answer(req, res.status(status), [error], form);
    },
    succeed(req: Request, res: Response, status: number, done: keyof typeof NOTICES): void {
      const next = `/?done=${done}`;
      if (wantsPage(req)) res.redirect(303, next);
      else res.status(status).json({ message: NOTICES[done], next });
    },
  };
}

// Express matches paths whatever their case, and with a slash at the end.
const formPathOf = (req: Request): FormPath =>
  req.path.toLowerCase().replace(/\/$/, '') as FormPath;

const PROBLEMS: Record<number, string> = {
  400: 'The request’s body is malformed.',
  413: 'The request’s body is too large.',
  429: 'Too many tries. Wait a minute.',
  503: 'Passwords cannot be set just now. Try again shortly.',
};

/** Express's own handler would show and log a malformed body, password and all. */
export const handleError: ErrorRequestHandler = (error, req, res, next) => {
  if (res.headersSent) return next(error);
  const status: number = error.status ?? 500;
  // The policy has reported its own faults, and a query's error would hold the password's hash.
  if (status >= 500 && !(error instanceof PasswordPolicyError)) {
    console.error(`${req.method} ${req.path} failed: ${error.code ?? error.name}`);
  }
  const message = PROBLEMS[status] ?? 'Something went wrong.';
  res.status(status).send(wantsPage(req) ? messagePage(message) : { message, errors: [] });
};
