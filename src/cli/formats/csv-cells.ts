import { parseExact } from '../../core/topologies/list';

// A spreadsheet would run these as formulas, or turn them into numbers, dates or truth values.
// A leading apostrophe is listed too, so that the guard can always be taken off again.
const NOT_TEXT = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n']|[\d\s.,:/%e-]*\d%?$|true$|false$)/i;

export function writeScope(scope: string): string {
  const guarded = NOT_TEXT.test(scope) ? `'${scope}` : scope;
  return /[",;|\s]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export const readScope = (cell: string): string =>
  cell.startsWith("'") && NOT_TEXT.test(cell.slice(1)) ? cell.slice(1) : cell;

export const writeTopology = (key: string, keyId: string | null): string =>
  keyId === null ? key : `hmac:${keyId}:${key}`;

/** A topology or mask, or an HMAC with the id of its key. */
export function readTopology(cell: string): { key: string; keyId: string | null } | undefined {
  const text = cell.trim().toLowerCase();
  const [, keyId = null, hmac] = /^hmac:([\da-f]{16}):([\da-f]{64})$/.exec(text) ?? [];
  const key = hmac ?? parseExact(text);
  return key === undefined ? undefined : { key, keyId };
}
