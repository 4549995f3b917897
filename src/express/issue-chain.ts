import type { Meta, ValidationChain, ValidationError } from 'express-validator';
import { withHintWords, type Issue } from '../core/messages/issues';
import { aString, checkValue } from '../core/options';
import { chainWithStep, selectWith, type Selected } from './chain-internals';
import { bodyFields, nestedField, pathNames, toError } from './request';
import type { BodyField, BodyRequest, SentField, Wildcards } from './request';
import { hasWildcard, matchList, matchWildcards } from './wildcards';

export type FindIssues = (value: unknown, field: BodyField) => Issue[] | Promise<Issue[]>;

/** The most items that a wildcard may match, and the issues for a list that has more. */
export interface ItemLimit {
  readonly maxItems: number;
  readonly refuse: (list: BodyField) => Promise<Issue[]>;
}

// Marks a list that is selected in place of its items, because it has too many.
const TOO_MANY: Wildcards = [];

// From the shared registry, so that the ESM and CommonJS builds can read each other's errors.
const ISSUE = Symbol.for('express-password-topology.issue');

interface ChainIssue extends Issue {
  /** Whether `.withMessage()` gave it its message. */
  isReworded: boolean;
  /** Whether it came with a hint, on itself or on another issue of the same check. */
  isHinted: boolean;
}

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
 * express-validator finds `u.0` in a text and `constructor` in any body. So we look again, unless
 * the whole path was sent as one key.
 */
function toSentField({ value, meta }: Selected, pattern: string): SentField {
  const field = toBodyField(meta, pattern);
  const sent = Object.hasOwn(bodyFields(field.req), meta.path)
    ? unlessSentTwice(value, meta)
    : nestedField(field.req, pattern, meta.pathValues);
  return { ...field, value: sent };
}

/** express-validator knows no `\.`, so such a path is spelt with brackets for it. */
const withoutEscapedDots = (path: string): string =>
  path.includes('\\.') ? `["${pathNames(path).join('"]["')}"]` : path;

/** A real chain on a body field, with one error for each issue and the value hidden. */
export const issueChain = (field: string, findIssues: FindIssues): ValidationChain =>
  listChain(field, (items) => Promise.all(items.map(async (item) => findIssues(item.value, item))));

/** The same, where `findIssues` gets all the items of a wildcard, and gives the issues of each. */
export function listChain(
  field: string,
  findIssues: (items: SentField[]) => Promise<Issue[][]>,
  limit?: ItemLimit,
): ValidationChain {
  checkValue('The field', field, aString);

  async function issuesOf(values: Selected[]): Promise<Issue[][]> {
    const [{ meta }] = values as [Selected];
    return limit && meta.pathValues === TOO_MANY
      ? [await limit.refuse(toBodyField({ ...meta, path: meta.path || field }))]
      : findIssues(values.map((selected) => toSentField(selected, field)));
  }

  const chain = chainWithStep(withoutEscapedDots(field), async (values, addError) => {
    const issuesByItem = await issuesOf(values).catch((thrown: unknown) => {
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- the app's own, as it is
      throw toError(thrown);
    });
    for (const [index, selected] of values.entries()) {
      const issues = issuesByItem[index] ?? [];
      const isHinted = issues.some(({ hint }) => hint);
      for (const issue of issues) {
        const { error, isReworded } = addError(selected, withHintWords(issue));
        const message = isReworded ? textOf(error) : issue.message;
        Object.defineProperty(error, ISSUE, { value: { ...issue, message, isReworded, isHinted } });
      }
    }
  });
  if (hasWildcard(field)) {
    selectWith(
      chain,
      (body) =>
        matchWildcards(body, field, limit?.maxItems ?? Infinity) ?? [
          { ...matchList(body, field), pathValues: TOO_MANY },
        ],
    );
  }
  return chain;
}

/** An error's message as text. An app may use objects, which could hold the value. */
export function textOf({ msg }: ValidationError): string {
  if (typeof msg === 'string') return msg;
  const { message } = Object(msg) as { message?: unknown };
  return typeof message === 'string' ? message : 'Invalid value';
}
