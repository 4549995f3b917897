// The file that `export` writes and `import` reads. The latter also takes laravel-topology's table,
// and a list of masks with no header.
import type { UsageRow } from '../../audit/admin/merge';
import { aScope } from '../../audit/options';
import { parseExact } from '../../core/topologies/list';
import { MAX_COUNT, readCount, readText } from '../../files/csv/cells';
import { columnOf, DELIMITERS, possibleHeaders, type Header } from '../../files/csv/header';
import { CsvReader } from '../../files/csv/reader';
import { splitLines } from '../../files/decoder';
import { formatCount } from '../formats/text';
import { inputName, readInput } from './input';

export interface FileRow extends UsageRow {
  line: number;
}

/** The index of each column that is read. */
interface Columns {
  /** A list of masks has none. */
  header?: Header;
  scope?: number | undefined;
  topology: number;
  count: number;
}

// Columns that a database or a spreadsheet adds, and that cannot be a scope under another name.
const BOOKKEEPING =
  /^(?:|id|#|no\.?|row|index|rank|length|share|%|percent(?:age)?|notes?|comments?|remarks?|date|\w+_at)$/;

/** The cause never quotes the row, which holds a topology, or a password if the file is wrong. */
export const badRow = (file: string, line: number, cause: string): Error =>
  new Error(`${inputName(file)}, line ${line}: ${cause}. Nothing was imported.`);

export const writeTopology = (key: string, keyId: string | null): string =>
  keyId === null ? key : `hmac:${keyId}:${key}`;

/** A topology or mask, or an HMAC with the id of its key. */
function readTopology(cell: string): { key: string; keyId: string | null } | undefined {
  const text = cell.trim().toLowerCase();
  const [, keyId = null, hmac] = /^hmac:([\da-f]{16}):([\da-f]{64})$/.exec(text) ?? [];
  const key = hmac ?? parseExact(text);
  return key === undefined ? undefined : { key, keyId };
}

/** Rows that name no scope go to `defaultScope`. `isChosen` says that the user asked for that. */
export async function* readRows(
  file: string,
  defaultScope: string | undefined,
  isChosen: boolean,
): AsyncGenerator<FileRow> {
  const pieces = readInput(file);
  const { value: start = '' } = await pieces.next();
  if (!start.trim()) throw new Error(`${inputName(file)} is empty. Nothing was imported.`);

  const columns = findColumns(splitLines(start));
  const { header, scope, topology, count } = columns;
  const unknown = header?.names.find(
    (name, column) => column !== topology && column !== count && !BOOKKEEPING.test(name),
  );
  if (header && unknown && scope === undefined && !isChosen) {
    const cause = `the column "${unknown}" is unknown. If it holds the scope, name it "scope"; if not, give --scope`;
    throw badRow(file, header.line, cause);
  }

  const options = header
    ? { delimiter: header.delimiter, trim: true }
    : { delimiter: DELIMITERS, trim: true, comment: '#', comment_no_infix: true };
  const csv = new CsvReader(header?.line ?? 0, options, (line, cause) => badRow(file, line, cause));
  function* rowsIn(piece: string): Generator<FileRow> {
    for (const { cells, line } of csv.read(piece)) {
      // Exports that were joined together repeat their header.
      const isHeader =
        cells[count]?.toLowerCase() === 'count' && !readTopology(cells[topology] ?? '');
      if (header && isHeader) continue;
      const row = toRow(cells, columns, defaultScope);
      if (typeof row === 'string') throw badRow(file, line, row);
      yield { ...row, line };
    }
  }
  yield* rowsIn(start);
  for await (const piece of pieces) yield* rowsIn(piece);
  csv.end();
}

function findColumns(lines: readonly string[]): Columns {
  for (const header of possibleHeaders(lines)) {
    // A row of data above the header would be lost as a title, so the search ends at one.
    if (isData(header.names)) break;
    const topology = columnOf(header, ['topology', 'mask']);
    const count = columnOf(header, ['count']);
    if (topology === undefined || count === undefined) continue;
    return { header, topology, count, scope: columnOf(header, ['scope', 'table']) };
  }
  return { topology: 0, count: 1 };
}

// A topology is not enough, as a title may have a word such as "US" in it.
function isData(cells: string[]): boolean {
  const hasTopology = cells.some((cell) => cell.length > 1 && readTopology(cell));
  const hasCount = cells.some(
    (cell) => (readCount(cell, ',') ?? readCount(cell, ';')) !== undefined,
  );
  return hasTopology && (hasCount || cells.filter(Boolean).length === 1);
}

/** The row, or what is wrong with it. */
function toRow(cells: string[], columns: Columns, defaultScope?: string): UsageRow | string {
  const { header } = columns;
  const topology = readTopology(cells[columns.topology] ?? '');
  if (!topology) {
    return header
      ? 'the topology must be 1 to 1,024 of u, l, d and s, a mask, or an exported HMAC'
      : 'this is no mask of ?u, ?l, ?d and ?s, and no header with "topology" and "count" comes before it';
  }
  if (cells.slice(header?.names.length ?? 2).some(Boolean)) return 'the row has too many cells';

  const countText = cells[columns.count] ?? '';
  const count = header || countText ? readCount(countText, header?.delimiter ?? ',') : 1;
  if (count === undefined)
    return `the count must be a whole number from 0 to ${formatCount(MAX_COUNT)}, best in plain digits`;

  const scope = columns.scope === undefined ? defaultScope : readText(cells[columns.scope] ?? '');
  if (scope === undefined) return 'the row names no scope, so --scope must be given';
  const [expected, isScope] = aScope;
  return isScope(scope) ? { ...topology, scope, count } : `the scope must be ${expected}`;
}
