// CSV with a header that names a password column, such as a password manager's export.
import { readCount } from '../csv/cells';
import { columnOf, possibleHeaders, type Header } from '../csv/header';
import type { CsvRow } from '../csv/reader';
import { areLineNumbers } from './counted';
import { isFilled, shareOf, type Entry } from './form';

const PASSWORD_NAMES = ['password', 'login_password', 'passwords', 'passwd', 'pwd', 'plaintext'];
const COUNT_NAMES = ['count', 'counts', 'frequency', 'freq', 'occurrences', 'times', 'uses', 'n'];

// "password" is also the most common password, so a header needs more than that word.
const OTHER_NAME = /count|freq|occur|user|name|mail|login|url|title|note|hash|^(?:id|n)$/;

// Columns of numbers that are plainly no counts.
const NOT_A_COUNT = /(?:^|[\W_])id$|^(?:rank|length|year|favorite|reprompt)$/;

// More lines than this above a header may be passwords, and no title.
const MAX_TITLE_LINES = 5;

/** A header, with the index of each column that is read. */
export interface Table extends Header {
  password: number;
  count: number | undefined;
  /** There is a space after each delimiter, which belongs to no cell. */
  isSpaced: boolean;
  doubt: string | undefined;
}

/** `isCsv` says that the file is known to be CSV, so that any line that names the column will do. */
export function findTable(lines: readonly string[], isCsv: boolean): Table | undefined {
  for (const header of possibleHeaders(lines)) {
    const password = columnOf(header, PASSWORD_NAMES);
    if (password === undefined) continue;
    const above = lines.slice(0, header.line - 1).filter(isFilled);
    const [text = '', ...below] = lines.slice(header.line - 1).filter(isFilled);
    if (!isCsv && !isHeader(header, above, text, below)) continue;

    const isTitle =
      above.length <= MAX_TITLE_LINES && shareOf(above, (line) => hasCells(line, header)) < 1;
    return {
      ...header,
      password,
      count: columnOf(header, COUNT_NAMES),
      isSpaced: text.includes(`${header.delimiter} `),
      doubt: isTitle || isCsv ? undefined : `All above line ${header.line} was taken for a title.`,
    };
  }
  return undefined;
}

const hasCells = (line: string, { delimiter }: Header): boolean =>
  line.split(delimiter).filter(isFilled).length > 1;

function isHeader(header: Header, above: string[], text: string, below: string[]): boolean {
  const { names, delimiter } = header;
  const isRow = (row: string): boolean => row.includes(names.length > 1 ? delimiter : '"');
  if (names.some((name) => OTHER_NAME.test(name))) {
    return below.slice(0, 1).every((row) => isRow(row) || row.startsWith('"'));
  }
  const isFirstRow = above.every((line) => hasCells(text, header) && !hasCells(line, header));
  return isFirstRow && !/\d/.test(text) && below.length > 0 && [text, ...below].every(isRow);
}

/** Says which column may hold counts, in a table that has none under a name that we know. */
export function doubtAboutCounts(rows: readonly CsvRow[], table: Table): string | undefined {
  if (table.count !== undefined) return undefined;
  const column = table.names.findIndex((name, index) => {
    if (index === table.password || NOT_A_COUNT.test(name)) return false;
    const counts = rows.map(({ cells }) => readCount(cells[index] ?? '', table.delimiter) ?? 0);
    const isRank = counts.length > 2 && (counts[0] ?? 0) <= 1 && areLineNumbers(counts);
    return shareOf(counts, Boolean) > 0.5 && counts.some((count) => count > 1) && !isRank;
  });
  if (column < 0) return undefined;
  const name = table.names[column] ? `"${table.names[column].slice(0, 40)}"` : column + 1;
  return `Each row was counted once. If the column ${name} holds counts, name it "count".`;
}

/** Whether this is a spreadsheet's row of totals, given the sum of the counts above it. */
export const isTotal = ({ password, count }: Entry, sum: number): boolean =>
  count === sum && count > 1 && /^(?:(?:grand )?totals?|sum):?$/i.test(password.trim());

/** Gives `undefined` for a row that does not fit the header. */
export function parseRow(cells: readonly string[], table: Table): Entry | undefined {
  const { names, delimiter } = table;
  // Files that were joined together repeat their header.
  const isRepeat = names.every((name, index) => cells[index]?.trim().toLowerCase() === name);
  if (isRepeat && names.length > 1) return { password: '', count: 0 };

  const password = cells[table.password];
  const count = table.count === undefined ? 1 : readCount(cells[table.count] ?? '', delimiter);
  // More cells than names mean a delimiter in a cell that was not quoted.
  const isTooWide = cells.slice(names.length).some(Boolean);
  return password === undefined || count === undefined || isTooWide
    ? undefined
    : { password, count };
}
