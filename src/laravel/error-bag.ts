import { fieldMessages } from '../express/field-errors';
import { dotted, matchesPath } from './paths';

/** The messages of a request's errors, for a form. They include the words of any hint. */
export interface ErrorBag {
  any: () => boolean;
  /** Whether this field, or every field of a list, has an error. A `*` matches one part of a path. */
  has: (field?: string | readonly string[]) => boolean;
  /** A format is HTML, such as `<p>:message</p>`. What fills `:message` and `:key` is escaped. */
  first: ((field?: string, format?: string) => string | undefined) &
    ((field?: string) => string | undefined);
  get: (field: string) => string[];
  all: () => string[];
  /** Laravel's shape. Errors that name no field are only in `all()`. */
  byField: () => Record<string, string[]>;
}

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

const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};

// A message names its field, and under a wildcard the sender has chosen that name.
const escapeHtml = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => ENTITIES[character] ?? character);
