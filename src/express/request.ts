import type { IncomingMessage, ServerResponse } from 'node:http';
import { PasswordPolicyError } from '../core/errors';
import { isRecord } from '../core/options';

/** All that we need of a request, so that plain Connect's will do. */
export type BodyRequest = IncomingMessage & { body?: unknown };

export type Next = (error?: unknown) => void;

/** Not `BodyRequest`: Express would then type `req.body` as `unknown` in the route's other handlers. */
export type Middleware = (req: IncomingMessage, res: ServerResponse, next: Next) => void;

/** What each wildcard in a field's path matched. */
export type Wildcards = readonly (string | string[])[];

/** Where a value was found. */
export interface BodyField {
  readonly req: BodyRequest;
  /** The field's path, then the pattern that matched it. */
  readonly paths: readonly string[];
  readonly wildcards: Wildcards;
}

/** A field of a request, with its value as it was sent. */
export interface SentField extends BodyField {
  readonly value: unknown;
}

/** The names in a path. One that holds a dot is written `["a.b"]`, or `a\.b` as in Laravel. */
export const pathNames = (path: string): string[] =>
  Array.from(
    path.matchAll(/\[(["'])((?:\\.|(?!\1)[^\\])*)\1\]|(?:\\\.|[^.[\]])+/gs),
    ([name, , quoted]) => quoted?.replace(/\\(["'\\])/g, '$1') ?? name.replaceAll('\\.', '.'),
  );

// An app may have made the body an instance of a class, with getters.
const holds = (parent: unknown, name: string): boolean =>
  typeof parent === 'object' &&
  ({}.propertyIsEnumerable.call(parent ?? {}, name) ||
    (isRecord(parent) && name in parent && !(name in {})));

/** What was sent at a path, with `*` filled in: never a text's character or an array's length. */
export function nestedField(req: BodyRequest, path: string, wildcards: Wildcards): unknown {
  const matched = [...wildcards];
  const names = pathNames(path).flatMap((name) =>
    name === '*' || name === '**' ? (matched.shift() ?? name) : name === '\\*' ? '*' : name,
  );
  return names.reduce<unknown>(
    (parent, name) => (holds(parent, name) ? (parent as Record<string, unknown>)[name] : undefined),
    req.body,
  );
}

/** A body field by a path such as `user.name` or `users[*].name`. */
export function bodyField(req: BodyRequest, path: string, wildcards: Wildcards = []): unknown {
  const nested = nestedField(req, path, wildcards);
  // A flat form has the whole path as one key.
  const fields = bodyFields(req);
  return nested === undefined && Object.hasOwn(fields, path) ? fields[path] : nested;
}

export const bodyFields = ({ body }: BodyRequest): Record<string, unknown> =>
  isRecord(body) ? body : {};

/** `next(undefined)` and `next('route')` would let the request go on, so only an object is passed. */
export const toError = (thrown: unknown): object =>
  typeof thrown === 'object' && thrown !== null
    ? thrown
    : new PasswordPolicyError(
        'ERR_CALLBACK_FAILED',
        'A rule or callback threw something that is not an error.',
      );
