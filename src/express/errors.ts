import type { ServerResponse } from 'node:http';
import { validationResult, type ValidationError } from 'express-validator';
import { withHintWords, type Issue } from '../core/issues';
import { aFunction, checkOptions } from '../core/options';
import { issueOf, messageOf } from './issue-chain';
import { pathNames, toError, type BodyRequest, type Middleware, type Next } from './request';

/** An entry of the 422. Errors from other chains have the code `invalid`. */
export interface FieldError extends Issue {
  field: string | null;
}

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

const toFieldError = (error: ValidationError): FieldError => ({
  field: error.type === 'field' && error.path ? error.path : null,
  ...(issueOf(error) ?? { code: 'invalid', message: messageOf(error) }),
});

/** Every error so far, from any chain, without the submitted values. */
const fieldErrors = (req: object): FieldError[] => validationResult(req).array().map(toFieldError);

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
  const errors = fieldErrors(req);
  const messages = (pattern?: string): string[] =>
    errors
      .filter(({ field }) => pattern === undefined || (field !== null && matches(field, pattern)))
      .map(withHintWords);

  return {
    has: (field) => messages(field).length > 0,
    first: (field) => messages(field)[0],
    get: messages,
    all: () => messages(),
    byField() {
      const grouped = new Map<string, string[]>();
      for (const error of errors) {
        if (error.field === null) continue;
        grouped.set(error.field, [...(grouped.get(error.field) ?? []), withHintWords(error)]);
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
