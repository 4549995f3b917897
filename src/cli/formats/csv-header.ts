import { splitLines } from '../../files/decoder';
import { readCount, readTopology } from './csv-cells';

/** How to read the rows of a file. Each column is an index. */
export interface Layout {
  /** The lines up to and including the header. A list of masks has none. */
  headerLines: number;
  delimiters: string[];
  width: number;
  scope?: number | undefined;
  topology: number;
  count?: number | undefined;
}

/** A header is looked for this far down, past a title and empty rows. */
export const MAX_HEADER_LINE = 100;

const DELIMITERS = [',', ';', '\t', '|'];

// One mask a line, perhaps with a count after it.
const MASKS: Layout = { headerLines: 0, delimiters: DELIMITERS, width: 2, topology: 0, count: 1 };

const namesIn = (line: string, delimiter: string): string[] =>
  line.split(delimiter).map((cell) => cell.replace(/^[\s"`]+|[\s"`]+$/g, '').toLowerCase());

const isCount = (cell: string): boolean =>
  (readCount(cell, '.') ?? readCount(cell, ',')) !== undefined;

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
      const column = (...aliases: string[]): number | undefined =>
        aliases.map((alias) => names.indexOf(alias)).find((found) => found >= 0);
      const [topology, count] = [column('topology', 'mask'), column('count')];
      if (topology === undefined || count === undefined) continue;
      const scope = column('scope', 'table');
      return {
        headerLines: index + 1,
        delimiters: [delimiter],
        width: names.length,
        scope,
        topology,
        count,
      };
    }
  }
  return MASKS;
}
