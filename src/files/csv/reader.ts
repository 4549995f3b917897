import { CsvError, parse, type Options } from 'csv-parse/sync';
import { MAX_LINE_BYTES } from '../decoder';

export interface CsvRow {
  cells: string[];
  line: number;
}

type Fail = (line: number, cause: string) => Error;

const BAD_QUOTE = 'a quote is out of place or never closed';

const countLines = (text: string): number => text.match(/\r\n?|\n/g)?.length ?? 0;

const dropLines = (text: string, count: number): string =>
  text.replace(new RegExp(`^(?:[^\\r\\n]*(?:\\r\\n?|\\n|$)){${count}}`), '');

/**
 * Parses the rows below a header, from the pieces of text that `FileDecoder` gives. Unlike
 * csv-parse's stream it is synchronous, and blames a stray quote on the line where its row starts.
 */
export class CsvReader {
  readonly #headerLine: number;
  readonly #options: Options;
  readonly #fail: Fail;
  /** A row whose quote is still open, and the line where it starts. */
  #pending = '';
  #line = 1;

  /** `headerLine` is 0 for a file with no header. */
  constructor(headerLine: number, options: Options, fail: Fail) {
    this.#headerLine = headerLine;
    this.#options = {
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      ...options,
    };
    this.#fail = fail;
  }

  /** The rows that this piece completes, but for empty ones. */
  *read(piece: string): Generator<CsvRow> {
    const toSkip = this.#line === 1 ? this.#headerLine : 0;
    this.#line += toSkip;
    const bytes = Buffer.from(this.#pending + dropLines(piece, toSkip));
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
      if (cells.some((cell) => cell.trim())) yield { cells, line };
      this.#line += countLines(text);
      start = end;
    }

    const rest = bytes.toString('utf8', start);
    this.#pending = error ? rest : '';
    if (!error) this.#line += countLines(rest);
    const mayClose = error?.code === 'CSV_QUOTE_NOT_CLOSED' && rest.length <= MAX_LINE_BYTES;
    if (!mayClose) this.end();
  }

  /** Throws if a quote is still open. */
  end(): void {
    if (this.#pending) throw this.#fail(this.#firstLineOf(this.#pending), BAD_QUOTE);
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

  /** Where the row in this text starts, below any comments. */
  #firstLineOf(text: string): number {
    const comments = this.#options.comment && /^(?:[ \t]*#.*(?:\r\n?|\n))*/.exec(text)?.[0];
    return this.#line + countLines(comments || '');
  }
}
