// What a path with `*` or `**` matches in a body: the same as express-validator finds, in linear time.
import { pathNames, type Wildcards } from './request';

export interface Match {
  readonly path: string;
  readonly value: unknown;
  /** What each wildcard matched. */
  readonly pathValues: Wildcards;
}

// Every item's path repeats the keys above it, so a few long keys cost as much as many items.
const PATH_LENGTH_PER_ITEM = 256;
const MIN_PATH_BUDGET = 1_000_000;

const isWildcard = (name: string): boolean => name === '*' || name === '**';

export const hasWildcard = (pattern: string): boolean => pathNames(pattern).some(isWildcard);

const isContainer = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

/** Every match, or `undefined` as soon as there prove to be more than `maxItems`. */
export function matchWildcards(
  body: unknown,
  pattern: string,
  maxItems: number,
): Match[] | undefined {
  const names = pathNames(pattern);
  const matches = new Map<string, Match>();
  let pathBudget = Math.max(MIN_PATH_BUDGET, maxItems * PATH_LENGTH_PER_ITEM);

  // Each of these gives `false` to end the search at the limit.
  function add(match: Match): boolean {
    matches.set(match.path, preferFlatKey(body, match));
    return matches.size <= maxItems;
  }

  function everyChild(parent: Match, visit: (child: Match, key: string) => boolean): boolean {
    return Object.keys(isContainer(parent.value) ? parent.value : {}).every((key) => {
      const child = childOf(parent, key);
      pathBudget -= child.path.length;
      return pathBudget >= 0 && visit(child, key);
    });
  }

  function follow(at: Match, index: number): boolean {
    const name = names[index];
    if (name === undefined) return add(at);
    if (name === '**') return followAnyDepth(at, index, []);
    if (name === '*') return everyChild(at, (child, key) => follow(noting(child, key), index + 1));
    // Below a text or a number the rest of the path is one absent field, for `required` to refuse.
    if (isScalar(at.value)) return add(names.slice(index).reduce(namedChildOf, at));
    return follow(namedChildOf(at, name), index + 1);
  }

  function followAnyDepth(at: Match, index: number, keys: string[]): boolean {
    const nextName = names[index + 1];
    if (isScalar(at.value)) return nextName !== undefined || add(noting(at, keys));
    return everyChild(
      at,
      (child, key) =>
        followAnyDepth(child, index, [...keys, key]) &&
        (key !== nextName || follow(noting(child, keys), index + 2)),
    );
  }

  return follow(rootOf(body), 0) ? [...matches.values()] : undefined;
}

/** The list that holds a pattern's items: what comes before its first wildcard. */
export function matchList(body: unknown, pattern: string): Match {
  const names = pathNames(pattern);
  const list = names.slice(0, names.findIndex(isWildcard)).reduce(namedChildOf, rootOf(body));
  return preferFlatKey(body, list);
}

const isScalar = (value: unknown): boolean =>
  value !== undefined && value !== null && !isContainer(value);

const rootOf = (body: unknown): Match => ({ path: '', value: body, pathValues: [] });

const noting = (match: Match, matched: Wildcards[number]): Match => ({
  ...match,
  pathValues: [...match.pathValues, matched],
});

const childOf = ({ path, value, pathValues }: Match, key: string): Match => ({
  path: joinPath(path, key),
  value: (value as Record<string, unknown> | null | undefined)?.[key],
  pathValues,
});

const namedChildOf = (parent: Match, name: string): Match =>
  childOf(parent, name === '\\*' ? '*' : name);

/** In express-validator's spelling, with quotes around any key that would be misread without. */
function joinPath(path: string, key: string): string {
  if (/^\d+$/.test(key)) return `${path}[${key}]`;
  if (/^[^.[\]]+$/.test(key)) return path ? `${path}.${key}` : key;
  return `${path}["${key.replace(/["\\]/g, '\\$&')}"]`;
}

// express-validator reads a key `"a.b"` before the `b` in `a`. Given any other value than the one
// it reads, it would write that into the body, as it does for a sanitizer.
const preferFlatKey = (body: unknown, match: Match): Match =>
  match.path && isContainer(body) && match.path in body
    ? { ...match, value: (body as Record<string, unknown>)[match.path] }
    : match;
