import { escapeHtml } from '../core/html';
import { fieldMessages } from '../express/field-errors';
import { dotted, matchesPath } from './paths';

/** The messages of a request's errors, for a form. They include the words of any hint. */
export interface ErrorBag {
  /** Whether there is an error. */
  any: () => boolean;
  /** Whether this field, or every field of a list, has an error. A `*` matches one part of a path. */
  has: (field?: string | readonly string[]) => boolean;
  /**
   * Gives the first message.
   *
   * @param field A path, which may have a `*`. Default: any field.
   * @param format HTML with `:message` or `:key`, such as `<p>:message</p>`. What fills it is escaped.
   * @returns The message, or `undefined` if there is no error.
   */
  first: ((field?: string, format?: string) => string | undefined) &
    ((field?: string) => string | undefined);
  /** The messages of one field. */
  get: (field: string) => string[];
  /** The messages of every field. */
  all: () => string[];
  /** Laravel's shape. Errors that name no field are only in `all()`. */
  byField: () => Record<string, string[]>;
}

/**
 * Collects a request's errors as Laravel's `$errors`, for a page that shows the form again.
 *
 * @param req A request whose chains have run.
 * @returns The messages so far, from our chains and from any other of express-validator's.
 */
export function errorBag(req: object): ErrorBag {
  const errors = fieldMessages(req);
  // A page may ask about each item of a long list in turn, so a plain path is looked up.
  const byPath = groupBy(errors, ({ field }) => field && dotted(field));

  function errorsOf(pattern?: string): typeof errors {
    if (pattern === undefined) return errors;
    const candidates = pattern.includes('*') ? errors : (byPath.get(dotted(pattern)) ?? []);
    return candidates.filter(({ field }) => field !== null && matchesPath(field, pattern));
  }
  const messages = (pattern?: string): string[] => errorsOf(pattern).map(({ text }) => text);

  return {
    any: () => errors.length > 0,
    has: (fields) => errors.length > 0 && [fields].flat().every((one) => errorsOf(one).length > 0),
    first(field?: string, format?: string) {
      const [error] = errorsOf(field);
      if (!error || !format || typeof format !== 'string') return error?.text;
      // A message names its field, and under a wildcard the sender has chosen that name.
      return format.replace(/:message|:key/g, (placeholder) =>
        escapeHtml(placeholder === ':key' ? (error.field ?? '') : error.text),
      );
    },
    get: messages,
    all: () => messages(),
    byField: () =>
      Object.fromEntries(
        Array.from(
          groupBy(errors, ({ field }) => field),
          ([field, group]) => [field, group.map(({ text }) => text)],
        ),
      ),
  };
}

/** Leaves out the items whose key is `null`. */
function groupBy<T>(items: readonly T[], keyOf: (item: T) => string | null): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === null) continue;
    const group = groups.get(key) ?? [];
    group.push(item);
    groups.set(key, group);
  }
  return groups;
}
