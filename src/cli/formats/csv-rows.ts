import { pipeline } from 'node:stream';
import { CsvError, parse } from 'csv-parse';
import type { UsageRow } from '../../audit/admin';
import { aScope } from '../../audit/scopes';
import { MAX_LINE_BYTES, splitLines } from '../../files/decoder';
import { inputName, readInput } from '../io/input';
import { MAX_COUNT, readCount, readScope, readTopology } from './csv-cells';
import { findLayout, MAX_HEADER_LINE, type Layout } from './csv-header';
import { formatCount } from './text';

export interface FileRow extends UsageRow {
  line: number;
}

/** The cause never quotes the row, which holds a topology, or a password if the file is wrong. */
export const badRow = (file: string, line: number, cause: string): Error =>
  new Error(`${inputName(file)}, line ${line}: ${cause}. Nothing was imported.`);

/** The rows of an export, of laravel-topology's table or of a list of masks. */
export async function* readRows(file: string, defaultScope: string): AsyncGenerator<FileRow> {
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
  const parser = parse({
    delimiter: layout.delimiters,
    record_delimiter: ['\r\n', '\n', '\r'],
    comment: layout.headerLines === 0 ? '#' : undefined,
    comment_no_infix: true,
    max_record_size: MAX_LINE_BYTES,
    relax_column_count: true,
    trim: true,
    info: true,
  });
  async function* belowHeader(): AsyncGenerator<string> {
    yield start.replace(new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n?|\\n|$)){${layout.headerLines}}`), '');
    yield* input;
  }
  // An error in either part comes out of the loop below.
  pipeline(belowHeader, parser, () => undefined);

  try {
    for await (const { record, info } of parser as AsyncIterable<{
      record: string[];
      info: { lines: number };
    }>) {
      const line = layout.headerLines + info.lines;
      const row = toRow(record, layout, defaultScope);
      if (typeof row === 'string') throw badRow(file, line, row);
      if (row) yield { ...row, line };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const cause = error.code.includes('QUOTE')
      ? 'a quote is out of place or never closed'
      : 'the row is too long';
    // An open quote is noticed only at the end of the file, far from where it is.
    const line =
      error.code === 'CSV_QUOTE_NOT_CLOSED' ? Number(error.records) + 1 : Number(error.lines);
    throw badRow(file, layout.headerLines + line, cause);
  }
}

/** The row, or what is wrong with it, or `undefined` if it holds no data. */
function toRow(
  cells: string[],
  layout: Layout,
  defaultScope: string,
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
  const count = readCount(countText, layout.delimiters[0] === ';' ? ',' : '.');
  if (count === undefined)
    return `the count must be a whole number from 0 to ${formatCount(MAX_COUNT)}, best in plain digits`;

  const scope = layout.scope === undefined ? defaultScope : readScope(cell(layout.scope));
  const [expected, isScope] = aScope;
  return isScope(scope) ? { ...topology, scope, count } : `the scope must be ${expected}`;
}
