// CSV with a header that names a password column, such as a password manager's export.
import { columnOf, DELIMITERS, namesIn, readCount } from '../csv';
import type { Entry } from './form';

const PASSWORD_NAMES = ['password', 'login_password', 'passwords', 'passwd', 'pwd', 'plaintext'];
const COUNT_NAMES = ['count', 'counts', 'frequency', 'freq', 'occurrences', 'times', 'uses', 'n'];

// "password" is also the most common password, so a header needs more than that word.
const OTHER_NAME = /count|freq|occur|user|name|mail|login|url|title|note|hash|^id$/;

/** A header is looked for this far down, past a title and empty rows. */
const MAX_HEADER_LINE = 20;

/** Each column is an index into `names`. */
export interface Header {
  /** The number of lines up to and including the header. */
  lines: number;
  delimiter: string;
  /** There is a space after each delimiter, which belongs to no cell. */
  isSpaced: boolean;
  names: string[];
  password: number;
  count: number | undefined;
}

/** `isCsv` says that the file is known to be CSV, so that any line that names the column will do. */
export function findHeader(lines: readonly string[], isCsv: boolean): Header | undefined {
  for (const [index, line] of lines.slice(0, MAX_HEADER_LINE).entries()) {
    const [delimiter = ','] = DELIMITERS.filter(
      (mark) =>
        line.includes(mark) && columnOf(namesIn(line, mark), ...PASSWORD_NAMES) !== undefined,
    );
    const names = namesIn(line, delimiter);
    const password = columnOf(names, ...PASSWORD_NAMES);
    if (password === undefined) continue;

    const isFirst = lines.slice(0, index).every((above) => !above.trim());
    const below = lines.slice(index + 1).filter((row) => row.trim());
    const isRow = (row: string): boolean => row.includes(names.length > 1 ? delimiter : '"');
    const isHeader = names.some((name) => OTHER_NAME.test(name))
      ? below.slice(0, 1).every((row) => isRow(row) || row.startsWith('"'))
      : isFirst && !/\d/.test(line) && below.length > 0 && [line, ...below].every(isRow);
    if (!isCsv && !isHeader) continue;
    return {
      lines: index + 1,
      delimiter,
      isSpaced: line.includes(`${delimiter} `),
      names,
      password,
      count: columnOf(names, ...COUNT_NAMES),
    };
  }
  return undefined;
}

/** Whether this is a spreadsheet's row of totals, given the sum of the counts above it. */
export const isTotal = ({ password, count }: Entry, sum: number): boolean =>
  count === sum && count > 1 && /^(?:(?:grand )?totals?|sum):?$/i.test(password.trim());

/** Gives `undefined` for a row that does not fit the header. */
export function parseRow(cells: readonly string[], header: Header): Entry | undefined {
  const { names, delimiter } = header;
  // Files that were joined together repeat their header.
  const isHeader =
    names.length > 1 && names.every((name, index) => cells[index]?.trim().toLowerCase() === name);
  if (isHeader || cells.every((cell) => !cell.trim())) return { password: '', count: 0 };

  const password = cells[header.password];
  const count = header.count === undefined ? 1 : readCount(cells[header.count] ?? '', delimiter);
  // More cells than names mean a delimiter in a cell that was not quoted.
  const isTooWide = cells.slice(names.length).some(Boolean);
  return password === undefined || count === undefined || isTooWide
    ? undefined
    : { password, count };
}
