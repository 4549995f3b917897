import type { IncomingMessage, ServerResponse } from 'node:http';
import { PasswordPolicyError } from '../core/errors';
import { isRecord } from '../core/options';

/** All that we need of a request, so that plain Connect's will do. */
export type BodyRequest = IncomingMessage & { body?: unknown };

export type Next = (error?: unknown) => void;

/** It names no `body`, as Express would give that type to every other handler of the route. */
export type Middleware = (req: IncomingMessage, res: ServerResponse, next: Next) => void;

/** What each wildcard in a field's path matched. */
export type Wildcards = readonly (string | readonly string[])[];

/** Where a value was found. */
export interface BodyField {
  readonly req: BodyRequest;
  /** The field's path, then the pattern that matched it. */
  readonly paths: readonly string[];
  readonly wildcards: Wildcards;
}

export const pathNames = (path: string): string[] => path.match(/[^.[\]"']+/g) ?? [];

/** A body field by a path such as `user.name` or `users[*].name`, with `*` filled in. */
export function bodyField(req: BodyRequest, path: string, wildcards: Wildcards = []): unknown {
  const matched = [...wildcards];
  const names = pathNames(path).flatMap((name) =>
    name === '*' || name === '**' ? (matched.shift() ?? name) : name,
  );
  const nested = names.reduce<unknown>(
    (parent, name) =>
      typeof parent === 'object' && parent !== null && Object.hasOwn(parent, name)
        ? (parent as Record<string, unknown>)[name]
        : undefined,
    req.body,
  );
  // A flat form has the whole path as one key.
  const fields = bodyFields(req);
  return nested === undefined && Object.hasOwn(fields, path) ? fields[path] : nested;
}

export const bodyFields = ({ body }: BodyRequest): Record<string, unknown> =>
  isRecord(body) ? body : {};

/** `next()` reads `undefined` or `'route'` as leave to go on, so only an object is handed to it. */
export const toError = (thrown: unknown): object =>
  typeof thrown === 'object' && thrown !== null
    ? thrown
    : new PasswordPolicyError(
        'ERR_CALLBACK_FAILED',
        'A rule or callback threw something that is not an error.',
      );
