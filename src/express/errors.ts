import type { ServerResponse } from 'node:http';
import { aFunction, checkOptions } from '../core/options';
import { fieldErrors, fieldMessages, type FieldError } from './field-errors';
import { pathNames, toError, type BodyRequest, type Middleware, type Next } from './request';

export interface RejectOptions<Req = BodyRequest, Res = ServerResponse> {
  /** Answers a refusal in place of the JSON 422. */
  onReject?: (errors: FieldError[], req: Req, res: Res, next: Next) => unknown;
}

/** The messages of a request's errors, for a form. They include the words of any hint. */
export interface ErrorBag {
  /** Whether this field, or any field, has an error. A `*` matches one part of a path. */
  has: (field?: string) => boolean;
  first: (field?: string) => string | undefined;
  get: (field: string) => string[];
  all: () => string[];
  /** Laravel's shape. Errors that name no field are only in `all()`. */
  byField: () => Record<string, string[]>;
}

/** Uses only Node's own methods, as Connect has no `res.status()` or `res.json()`. */
function send422(errors: FieldError[], _req: BodyRequest, res: ServerResponse): void {
  res.statusCode = 422;
  res.setHeader('Content-Type', 'application/json; charset=utf-8');
  res.setHeader('Cache-Control', 'no-store');
  res.end(JSON.stringify({ message: errors[0]?.message, errors }));
}

/** Answers 422, as the route helpers do, if an earlier chain has failed. */
export function rejectInvalid<
  Req extends BodyRequest = BodyRequest,
  Res extends ServerResponse = ServerResponse,
>(options: RejectOptions<Req, Res> = {}): Middleware {
  checkOptions('rejectInvalid', options, { onReject: aFunction });
  const { onReject = send422 } = options as RejectOptions;
  return (req, res, next) => {
    const errors = fieldErrors(req);
    if (errors.length === 0) {
      next();
      return;
    }
    (async () => await onReject(errors, req, res, next))().catch((thrown: unknown) => {
      next(toError(thrown));
    });
  };
}

export function errorBag(req: object): ErrorBag {
  const errors = fieldMessages(req);
  const messages = (pattern?: string): string[] =>
    errors
      .filter(({ field }) => pattern === undefined || (field !== null && matches(field, pattern)))
      .map(({ text }) => text);

  return {
    has: (field) => messages(field).length > 0,
    first: (field) => messages(field)[0],
    get: messages,
    all: () => messages(),
    byField() {
      const grouped = new Map<string, string[]>();
      for (const { field, text } of errors) {
        if (field !== null) grouped.set(field, [...(grouped.get(field) ?? []), text]);
      }
      return Object.fromEntries(grouped);
    },
  };
}

// express-validator writes `users[0].name` where Laravel writes `users.0.name`.
function matches(field: string, pattern: string): boolean {
  const wanted = pathNames(pattern);
  const names = pathNames(field);
  return (
    names.length === wanted.length &&
    wanted.every((name, index) => name === '*' || name === names[index])
  );
}
