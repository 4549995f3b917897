import { CsvReader } from '../csv';
import { dropLines, splitLines, unreadable } from '../decoder';
import { detectForm, formNamed, type LineForm } from './detect';
import type { Entry, ListFormat } from './form';
import { findHeader, isTotal, parseRow, type Header } from './table';

// The form is told from this many lines that are not blank, or failing that from this much text.
const SAMPLE_LINES = 1000;
const SAMPLE_LENGTH = 1024 * 1024;

// A plain list is looked at again every so often, in case another kind of list was joined to it.
const RECHECK_EVERY = 20_000;
const RECHECK_LINES = 20;

const isFilled = (line: string): boolean => line.trim() !== '';

/**
 * Reads a password list in any form, from pieces of text that each end with a whole line. No error
 * or doubt quotes a line, since it may be a password.
 *
 * @example
 * const reader = new ListReader('list.txt');
 * const entries = [...reader.read('    412 sunshine\n'), ...reader.read()];
 */
export class ListReader {
  /** The form that was named or, once entries have come, found. */
  format: ListFormat;
  readonly #name: string;
  readonly #isNamed: boolean;
  #sample = '';
  #sampleLines = 0;
  #parse: ((piece?: string) => Entry[]) | undefined;
  #doubt: string | undefined;
  #misfits = 0;
  #firstMisfit = 0;

  constructor(name: string, format?: ListFormat) {
    this.#name = name;
    this.format = format ?? 'plain';
    this.#isNamed = format !== undefined;
  }

  /** Why the entries may not be what the file means, in whole sentences. Read it at the end. */
  get doubt(): string | undefined {
    const line = `line ${this.#firstMisfit}`;
    const misfits =
      this.#misfits === 1
        ? `One line is not in that form, and was skipped: ${line}.`
        : `${this.#misfits} lines are not in that form, and were skipped. The first is ${line}.`;
    return [this.#doubt, this.#misfits > 0 && misfits].filter(Boolean).join(' ') || undefined;
  }

  /** The entries that this piece completes. With no piece: all that are left. */
  read(piece?: string): Entry[] {
    if (this.#parse) return this.#parse(piece);
    if (piece !== undefined) {
      this.#sample += piece;
      this.#sampleLines += splitLines(piece).filter(isFilled).length;
      if (this.#sampleLines < SAMPLE_LINES && this.#sample.length < SAMPLE_LENGTH) return [];
    }
    const entries = this.#start(this.#sample);
    this.#sample = '';
    return piece === undefined ? [...entries, ...this.read()] : entries;
  }

  /** Settles on a form, and reads the sample in it. */
  #start(sample: string): Entry[] {
    const lines = splitLines(sample);
    const filled = lines.filter(isFilled).slice(0, SAMPLE_LINES);
    const isCsv = this.format === 'csv';
    const header = (isCsv || !this.#isNamed) && findHeader(lines.slice(0, SAMPLE_LINES), isCsv);
    if (header) {
      this.format = 'csv';
      this.#parse = this.#rowsUnder(header);
      return this.#parse(dropLines(sample, header.lines));
    }

    const form = this.#isNamed ? formNamed(this.format, filled) : detectForm(filled);
    if (!form) {
      const reason = isCsv
        ? 'no header names a "password" column'
        : `most of its lines are not in the form "${this.format}"`;
      throw unreadable(this.#name, reason);
    }
    this.format = form.format;
    this.#doubt = form.doubt;
    this.#parse = this.#linesIn(form);
    return this.#parse(sample);
  }

  #linesIn({ format, parse }: LineForm): (piece?: string) => Entry[] {
    let number = 0;
    let recent: string[] = [];
    return (piece) => {
      const entries: Entry[] = [];
      const lines = splitLines(piece ?? '');
      for (const line of lines) {
        number++;
        const entry = parse(line);
        if (entry?.password) entries.push(entry);
        else if (!entry && isFilled(line)) this.#misfit(number);
      }
      if (format === 'plain' && !this.#isNamed) {
        recent = [...recent, ...lines.slice(-RECHECK_LINES)].slice(-RECHECK_LINES);
        if (piece === undefined || number % RECHECK_EVERY < lines.length) this.#recheck(recent);
      }
      return entries;
    };
  }

  #rowsUnder(header: Header): (piece?: string) => Entry[] {
    // A script that joins cells with a delimiter leaves a quote in a password as it is.
    const options = { delimiter: header.delimiter, ltrim: header.isSpaced, relax_quotes: true };
    const csv = new CsvReader(options, header.lines + 1, (line, cause) =>
      unreadable(this.#name, `on line ${line}, ${cause}`),
    );
    let sum = 0;
    return (piece) => {
      const entries: Entry[] = [];
      for (const { cells, line } of csv.read(piece)) {
        const entry = parseRow(cells, header);
        if (!entry) this.#misfit(line);
        else if (entry.password && !isTotal(entry, sum)) {
          entries.push(entry);
          sum += entry.count;
        }
      }
      return entries;
    };
  }

  #recheck(lines: readonly string[]): void {
    const { format, doubt } = detectForm(lines.filter(isFilled));
    if (format !== 'plain' && !doubt)
      this.#doubt ??= `Its later lines are in the form "${format}".`;
  }

  #misfit(line: number): void {
    this.#misfits++;
    this.#firstMisfit ||= line;
  }
}
