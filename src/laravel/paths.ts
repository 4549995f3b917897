// express-validator writes `users[0].name` and `["a.b"]` where Laravel writes `users.0.name` and `a.b`.
import { pathNames } from '../express/request';

export const dotted = (path: string): string => pathNames(path).join('.');

/** Whether a pattern, in either spelling, means this path. A `*` matches one name. */
export function matchesPath(path: string, pattern: string): boolean {
  const wanted = pathNames(pattern);
  const names = pathNames(path);
  if (names.length !== wanted.length) return dotted(path) === pattern;
  return wanted.every((name, index) => name === '*' || name === names[index]);
}

/** Every path that a field's messages and display name may be filed under, the most exact first. */
export function pathsForWords(paths: readonly string[], patterns: readonly string[]): string[] {
  const [path = '', written = path] = paths;
  // The first path is the display name where none is given, so it is the one that reads best.
  const spellings = path.includes('["') ? [dotted(path), path] : [path, dotted(path)];
  const matching = patterns.filter((pattern) => matchesPath(path, pattern));
  // Events name the last path, so that is the rule's own, and never a key that the sender chose.
  return [...spellings, written, ...matching, written];
}
