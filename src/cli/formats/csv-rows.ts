import { aScope, type UsageRow } from '../../audit/admin';
import { CsvReader, MAX_COUNT, readCount } from '../../files/csv';
import { dropLines, splitLines } from '../../files/decoder';
import { inputName, readInput } from '../io/input';
import { readScope, readTopology } from './csv-cells';
import { findLayout, MAX_HEADER_LINE, type Layout } from './csv-header';
import { formatCount } from './text';

export interface FileRow extends UsageRow {
  line: number;
}

/** The cause never quotes the row, which holds a topology, or a password if the file is wrong. */
export const badRow = (file: string, line: number, cause: string): Error =>
  new Error(`${inputName(file)}, line ${line}: ${cause}. Nothing was imported.`);

// Columns that a database or a spreadsheet adds, and that cannot be a scope under another name.
const BOOKKEEPING =
  /^(?:id|#|no\.?|row|index|rank|length|share|%|percent(?:age)?|notes?|comments?|remarks?|date|\w+_at)$/;

/**
 * The rows of an export, of laravel-topology's table or of a list of masks. Rows that name no scope
 * go to `defaultScope`, and `isChosen` says that the user has asked for just that.
 */
export async function* readRows(
  file: string,
  defaultScope: string | undefined,
  isChosen: boolean,
): AsyncGenerator<FileRow> {
  const input = readInput(file);
  let start = '';
  for (let lines = 0; lines < MAX_HEADER_LINE;) {
    const { value } = await input.next();
    if (value === undefined) break;
    start += value;
    lines += splitLines(value).length;
  }
  if (!start.trim()) throw new Error(`${inputName(file)} is empty. Nothing was imported.`);

  const layout = findLayout(start);
  const unknown = layout.unknown.find((name) => !BOOKKEEPING.test(name));
  if (layout.scope === undefined && unknown !== undefined && !isChosen) {
    const cause = `the column "${unknown}" is unknown. If it holds the scope, name it "scope"; if not, give --scope`;
    throw badRow(file, layout.headerLines, cause);
  }

  const comment = layout.headerLines === 0 ? '#' : undefined;
  const csv = new CsvReader(
    { delimiter: layout.delimiters, comment, comment_no_infix: true, trim: true },
    layout.headerLines + 1,
    (line, cause) => badRow(file, line, cause),
  );
  function* rowsIn(piece?: string): Generator<FileRow> {
    for (const { cells, line } of csv.read(piece)) {
      const row = toRow(cells, layout, defaultScope);
      if (typeof row === 'string') throw badRow(file, line, row);
      if (row) yield { ...row, line };
    }
  }
  yield* rowsIn(dropLines(start, layout.headerLines));
  for await (const piece of input) yield* rowsIn(piece);
  yield* rowsIn();
}

/** The row, or what is wrong with it, or `undefined` if it holds no data. */
function toRow(
  cells: string[],
  layout: Layout,
  defaultScope: string | undefined,
): UsageRow | string | undefined {
  const cell = (column: number | undefined): string => cells[column ?? -1] ?? '';
  const isMaskList = layout.headerLines === 0;
  // Exports that were joined together repeat their header.
  const isHeader =
    !isMaskList &&
    cell(layout.count).toLowerCase() === 'count' &&
    !readTopology(cell(layout.topology));
  if (isHeader || cells.every((text) => text === '')) return undefined;

  const topology = readTopology(cell(layout.topology));
  if (!topology && isMaskList) {
    return 'this is no mask of ?u, ?l, ?d and ?s, and no header with "topology" and "count" comes before it';
  }
  if (!topology)
    return 'the topology must be 1 to 1,024 of u, l, d and s, a mask, or an exported HMAC';
  if (cells.slice(layout.width).some(Boolean)) return 'the row has too many cells';

  const countText = cell(layout.count) || (isMaskList ? '1' : '');
  const count = readCount(countText, layout.delimiters[0] ?? ',');
  if (count === undefined)
    return `the count must be a whole number from 0 to ${formatCount(MAX_COUNT)}, best in plain digits`;

  const scope = layout.scope === undefined ? defaultScope : readScope(cell(layout.scope));
  if (scope === undefined) return 'the row names no scope, so --scope must be given';
  const [expected, isScope] = aScope;
  return isScope(scope) ? { ...topology, scope, count } : `the scope must be ${expected}`;
}
