// For a blocklist, which need not know a file's form: too much blocked costs little, and too little
// is a hole.
import { unquote } from '../csv/cells';
import { DELIMITERS } from '../csv/header';
import { MAX_LINE_BYTES } from '../decoder';
import { fromHex } from './potfile';

/** Each delimiter's pattern for one cell, quoted or not. */
const CELLS = DELIMITERS.map((mark) => ({
  mark,
  cell: new RegExp(` *"(?:[^"]|"")*" *(?![^${mark}])|[^${mark}]+`, 'g'),
}));

// A quote that is never closed matches too, or each later one would start the search again.
const JSON_STRING = /"(?:[^"\\]|\\.)*"?/g;

const LEADING_COUNT = /^\s*\d[\d,.]*[ \t]/;
const TRAILING_COUNT = /[ \t]\d[\d,.]*\s*$/;
const COUNT_AFTER_COLON = /: ?"?\d+"? *$/;

// A hash with its user, domain and salt has fewer fields than this.
const MAX_FIELDS = 10;

/** Every password that a line may stand for, in any form of list, the line itself included. */
export function readingsOf(line: string): Set<string> {
  const readings = new Set(jsonStrings(line));
  // Only JSON has longer lines than this.
  if (line.length > 2 * MAX_LINE_BYTES) return readings;
  const cells = new Set([line, unquote(line.trim())]);
  for (const { mark, cell } of CELLS) {
    if (!line.includes(mark)) continue;
    for (const text of line.match(cell) ?? []) cells.add(unquote(text.trim()));
    // A script may leave a delimiter in the password unquoted, beside a count or a user's name.
    readings.add(line.slice(line.indexOf(mark) + 1)).add(line.slice(0, line.lastIndexOf(mark)));
  }
  // A spreadsheet may have saved a line of any other form as a cell.
  for (const cell of cells) {
    readings.add(cell).add(cell.replace(LEADING_COUNT, '')).add(cell.replace(TRAILING_COUNT, ''));
    readings.add(unquote(cell.replace(COUNT_AFTER_COLON, '')));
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
