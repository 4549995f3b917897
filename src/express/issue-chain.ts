import { body, type Meta, type ValidationChain, type ValidationError } from 'express-validator';
import { withHintWords, type Issue } from '../core/messages/issues';
import { aString, checkValue } from '../core/options';
import { bodyFields, nestedField, pathNames, toError } from './request';
import type { BodyField, BodyRequest } from './request';

export type FindIssues = (value: unknown, field: BodyField) => Issue[] | Promise<Issue[]>;

type Step = Parameters<ValidationChain['builder']['addItem']>[0];

// From the shared registry, so that the ESM and CommonJS builds can read each other's errors.
const ISSUE = Symbol.for('express-password-topology.issue');

/** `isReworded` if `.withMessage()` gave it its message. */
type ChainIssue = Issue & { isReworded: boolean };

/** The issue behind an error, if one of our chains made it. */
export const issueOf = (error: ValidationError): ChainIssue | undefined =>
  (error as { [ISSUE]?: ChainIssue })[ISSUE];

export const toBodyField = ({ req, path, pathValues }: Meta, pattern = path): BodyField => ({
  req: req as BodyRequest,
  paths: path === pattern ? [path] : [path, pattern],
  wildcards: pathValues,
});

/**
 * express-validator prefers a key `"user.password"` to the `user.password` that a handler reads.
 * A body with both has sent the field twice, which makes it an array.
 */
export function unlessSentTwice(value: unknown, { req, path }: Meta): unknown {
  const fields = bodyFields(req as BodyRequest);
  if (!/[.[]/.test(path) || !Object.hasOwn(fields, path)) return value;
  const [root = path] = pathNames(path);
  return root !== path && Object.hasOwn(fields, root) ? [value] : value;
}

/**
 * express-validator finds `u.0` in a text and `constructor` in any body, and loses a wildcard's
 * match whose key has a bracket. So we look again, except for a flat key, and under `**`, whose
 * matches it does not report in full.
 */
function sentValue(value: unknown, meta: Meta, pattern: string): unknown {
  const req = meta.req as BodyRequest;
  return Object.hasOwn(bodyFields(req), meta.path) || pattern.includes('**')
    ? unlessSentTwice(value, meta)
    : nestedField(req, pattern, meta.pathValues);
}

/** express-validator knows no `\.`, so such a path is spelt with brackets for it. */
const withoutEscapedDots = (path: string): string =>
  path.includes('\\.') ? `["${pathNames(path).join('"]["')}"]` : path;

/**
 * A real chain on a body field, with one error for each issue and the value hidden.
 *
 * A `custom()` validator can give only one error, and turns a store fault into a validation
 * message. So we add a step of our own, and keep a `custom()` only to receive `.withMessage()`.
 */
export function issueChain(field: string, findIssues: FindIssues): ValidationChain {
  checkValue('The field', field, aString);
  const chain = body(withoutEscapedDots(field))
    .hide()
    .custom(() => true);
  const [step] = chain.builder.build().stack as unknown as [Step & { message?: unknown }];

  step.run = async (context, value: unknown, meta) => {
    let issues: Issue[];
    try {
      issues = await findIssues(sentValue(value, meta, field), toBodyField(meta, field));
    } catch (thrown) {
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- the app's own, as it is
      throw toError(thrown);
    }
    for (const issue of issues) {
      context.addError({
        type: 'field',
        message: step.message ?? withHintWords(issue),
        value,
        meta,
      });
      const error = context.errors.at(-1) as ValidationError;
      const isReworded = Boolean(step.message);
      const message = isReworded ? messageOf(error) : issue.message;
      Object.defineProperty(error, ISSUE, { value: { ...issue, message, isReworded } });
    }
  };
  return chain;
}

/** An error's message as text. An app may use objects, which could hold the value. */
export function messageOf({ msg }: ValidationError): string {
  if (typeof msg === 'string') return msg;
  const { message } = Object(msg) as { message?: unknown };
  return typeof message === 'string' ? message : 'Invalid value';
}
