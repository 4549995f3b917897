// Single cells, as a spreadsheet writes and reads them.

/** Low enough that no sum of counts passes what a number holds exactly. */
export const MAX_COUNT = 1e12;

/**
 * A whole number as a spreadsheet shows it: 1234, 1234.00, 1 234 or 1,234. With one point or comma
 * before three digits it could be a fraction, so the file's delimiter says which of them to refuse.
 */
export function readCount(cell: string, delimiter: string): number | undefined {
  const decimalMark = delimiter === ';' ? ',' : '.';
  const whole = cell.trim().replace(/^\+|[.,]0{1,2}$/g, '');
  const isGrouped = /^[1-9]\d{0,2}([,.'’\s])\d{3}(?:\1\d{3})*$/.test(whole);
  const isAmbiguous = cell.split(decimalMark).length === 2 && whole.includes(decimalMark);
  if (!/^\d+$/.test(whole) && (!isGrouped || isAmbiguous)) return undefined;
  const count = Number(whole.replace(/\D/g, ''));
  return count <= MAX_COUNT ? count : undefined;
}

/** The text inside a quoted cell. Any other text is left as it is. */
export const unquote = (cell: string): string =>
  /^"(?:[^"]|"")*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"') : cell;

// A spreadsheet would run these as formulas, or turn them into numbers, dates or truth values.
// A leading apostrophe is listed too, so that `readText` can always take ours off again.
const NOT_TEXT = /^(?:\s*[=+\-@＝＋－＠]|[\t\r\n']|[\d\s.,:/%e-]*\d%?$|true$|false$)/i;

/** A cell that a spreadsheet shows as text, with an apostrophe before it if it needs one. */
export function writeText(text: string): string {
  const guarded = NOT_TEXT.test(text) ? `'${text}` : text;
  return /[",;|\s]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

export const readText = (cell: string): string =>
  cell.startsWith("'") && NOT_TEXT.test(cell.slice(1)) ? cell.slice(1) : cell;
