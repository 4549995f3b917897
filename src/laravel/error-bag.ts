import { fieldMessages } from '../express/field-errors';
import { pathNames } from '../express/request';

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
