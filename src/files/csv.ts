import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MAX_LINE_BYTES } from './decoder';

export const DELIMITERS = [',', ';', '\t', '|'];

export interface CsvRow {
  cells: string[];
  line: number;
}

/** The cells of a line that may be a header, in lower case and without quotes. */
export const namesIn = (line: string, delimiter: string): string[] =>
  line.split(delimiter).map((cell) => cell.replace(/["`]/g, '').trim().toLowerCase());

/** The index of the first of these names that the header has. */
export const columnOf = (names: readonly string[], ...aliases: string[]): number | undefined =>
  aliases.map((alias) => names.indexOf(alias)).find((index) => index >= 0);

// Low enough that no sum of counts passes what a number holds exactly.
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

const BAD_QUOTE = 'a quote is out of place or never closed';

const countLines = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;

/**
 * Parses CSV from pieces of text that each end with a whole line. Unlike csv-parse's stream it is
 * synchronous, and blames a stray quote on the line where its row starts, not where it was noticed.
 */
export class CsvReader {
  readonly #options: Options;
  readonly #fail: (line: number, cause: string) => Error;
  /** A row whose quote is still open, and the line where it starts. */
  #pending = '';
  #line: number;

  constructor(options: Options, firstLine: number, fail: (line: number, cause: string) => Error) {
    this.#options = {
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      ...options,
    };
    this.#line = firstLine;
    this.#fail = fail;
  }

  /** The rows that this piece completes. With no piece, it checks that no quote is left open. */
  *read(piece?: string): Generator<CsvRow> {
    const bytes = Buffer.from(this.#pending + (piece ?? ''));
    const { rows, error } = this.#parse(bytes);
    let start = 0;
    for (const { cells, end } of rows) {
      const text = bytes.toString('utf8', start, end);
      const line = this.#firstLineOf(text);
      // Where stray quotes are let through, two of them could swallow the rows between.
      const spansLines = cells.some((cell) => /[\r\n]/.test(cell));
      if (spansLines && this.#parse(Buffer.from(text), { relax_quotes: false }).error) {
        throw this.#fail(line, BAD_QUOTE);
      }
      yield { cells, line };
      this.#line += countLines(text);
      start = end;
    }

    this.#pending = bytes.toString('utf8', start);
    const mayClose = piece !== undefined && bytes.length - start <= MAX_LINE_BYTES;
    if (error && !(error.code === 'CSV_QUOTE_NOT_CLOSED' && mayClose)) {
      throw this.#fail(this.#firstLineOf(this.#pending), BAD_QUOTE);
    }
    if (!error) {
      this.#line += countLines(this.#pending);
      this.#pending = '';
    }
  }

  /** The rows up to any error. That error is never passed on, as its message quotes the file. */
  #parse(
    bytes: Buffer,
    options?: Options,
  ): { rows: { cells: string[]; end: number }[]; error?: CsvError } {
    const rows: { cells: string[]; end: number }[] = [];
    try {
      parse(bytes, {
        ...this.#options,
        ...options,
        on_record: (cells, { bytes: end }) => void rows.push({ cells, end }),
      });
      return { rows };
    } catch (error) {
      if (error instanceof CsvError) return { rows, error };
      throw error;
    }
  }

  #firstLineOf(text: string): number {
    const comments = this.#options.comment && /^(?:[ \t]*#.*(?:\r\n?|\n))*/.exec(text)?.[0];
    return this.#line + countLines(comments || '');
  }
}
