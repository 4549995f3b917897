import { columnOf, DELIMITERS, namesIn, readCount } from '../../files/csv';
import { splitLines } from '../../files/decoder';
import { readTopology } from './csv-cells';

/** How to read the rows of a file. Each column is an index. */
export interface Layout {
  /** The lines up to and including the header. A list of masks has none. */
  headerLines: number;
  delimiters: string[];
  width: number;
  scope?: number | undefined;
  topology: number;
  count?: number | undefined;
  /** The names of the columns that are not read. */
  unknown: string[];
}

/** A header is looked for this far down, past a title and empty rows. */
export const MAX_HEADER_LINE = 100;

// One mask a line, perhaps with a count after it.
const MASKS: Layout = {
  headerLines: 0,
  delimiters: DELIMITERS,
  width: 2,
  topology: 0,
  count: 1,
  unknown: [],
};

const isCount = (cell: string): boolean =>
  (readCount(cell, ',') ?? readCount(cell, ';')) !== undefined;

// A title may have a word such as "US" in it too.
const isData = (cells: string[]): boolean =>
  cells.some((cell) => cell.length > 1 && readTopology(cell)) &&
  (cells.filter(Boolean).length === 1 || cells.some(isCount));

export function findLayout(start: string): Layout {
  for (const [index, line] of splitLines(start).slice(0, MAX_HEADER_LINE).entries()) {
    for (const delimiter of DELIMITERS) {
      const names = namesIn(line, delimiter);
      // A row of data above the header would be lost as a title, so the search ends at one.
      if (isData(names)) return MASKS;
      const [topology, count] = [columnOf(names, 'topology', 'mask'), columnOf(names, 'count')];
      if (topology === undefined || count === undefined) continue;
      const scope = columnOf(names, 'scope', 'table');
      const used = [scope, topology, count];
      return {
        headerLines: index + 1,
        delimiters: [delimiter],
        width: names.length,
        scope,
        topology,
        count,
        unknown: names.filter((name, column) => name && !used.includes(column)),
      };
    }
  }
  return MASKS;
}
