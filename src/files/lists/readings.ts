// For a blocklist, which need not know a file's form: too much blocked costs little, and too little
// is a hole.
import { unquote } from '../csv/cells';
import { DELIMITERS } from '../csv/header';
import { MAX_LINE_BYTES } from '../decoder';
import { fromHex } from './potfile';

// It looks ahead from every delimiter, as a line may begin inside a cell that has several lines.
const QUOTED_CELL = /(?<=^|[,;\t|])(?= *("(?:[^"]|"")*"))/g;

// A quote that is never closed matches too, or each later one would start the search again.
// The bound keeps an endless string from overflowing the stack. Any password is far shorter.
const JSON_STRING = /"(?:[^"\\]+|\\.){0,8192}"?/g;

// A count before a space, after a space, and after a colon. The other delimiters make cells.
const COUNTS = [/^\s*\d[\d,.]*[ \t]/, /[ \t]\d[\d,.]*\s*$/, /: ?"?\d+"? *$/];

// A hash with its user, domain and salt has fewer fields than this.
const MAX_FIELDS = 10;

/** Every password that a line may stand for, in any form of list, the line itself included. */
export function readingsOf(line: string): Iterable<string> {
  // Most lines can be read in only one way, and an app's start waits for this.
  if (!/[\s",;|:]/.test(line)) return [line];
  const readings = new Set(jsonStrings(line));
  // Only JSON has longer lines than this.
  if (line.length > 2 * MAX_LINE_BYTES) return readings;

  const cells = new Set([line]);
  if (line.includes('"')) {
    for (const [, quoted = ''] of line.matchAll(QUOTED_CELL)) cells.add(unquote(quoted));
  }
  for (const mark of DELIMITERS.filter((delimiter) => line.includes(delimiter))) {
    for (const cell of line.split(mark)) cells.add(cell);
    // A script may leave a delimiter in the password unquoted, beside a count or a user's name.
    readings.add(line.slice(line.indexOf(mark) + 1)).add(line.slice(0, line.lastIndexOf(mark)));
  }
  // A spreadsheet may have saved a line of any other form as a cell.
  for (const cell of cells) {
    // The brackets of a JSON array may stand against a number.
    readings.add(cell).add(cell.replace(/^\[|\]$/g, ''));
    for (const count of COUNTS) readings.add(cell.replace(count, ''));
    for (const field of potfileFields(cell)) readings.add(field).add(unquote(field));
  }
  return readings;
}

/** What follows each colon, up to the next and to the end, and the last field read as hex. */
export function potfileFields(line: string): string[] {
  const fields = line.split(':').slice(1);
  if (fields.length === 0) return [];
  return [
    ...fields,
    ...fields.slice(0, MAX_FIELDS).map((_, index) => fields.slice(index).join(':')),
    fromHex(fields.at(-1) ?? '') ?? '',
  ];
}

function jsonStrings(line: string): string[] {
  return (line.match(JSON_STRING) ?? []).flatMap((literal) => {
    try {
      return JSON.parse(literal) as string;
    } catch {
      return [];
    }
  });
}
