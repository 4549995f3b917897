export const DELIMITERS = [',', ';', '\t', '|'];

/** A header is looked for this far down, past a title and empty rows. */
const MAX_HEADER_LINE = 100;

export interface Header {
  /** The number of its line, from 1. */
  line: number;
  delimiter: string;
  /** In lower case, and without quotes. */
  names: string[];
}

/** Each of a file's first lines as a header, split in each way, for the caller to choose from. */
export function possibleHeaders(lines: readonly string[]): Header[] {
  return lines.slice(0, MAX_HEADER_LINE).flatMap((text, index) => {
    const used = DELIMITERS.filter((delimiter) => text.includes(delimiter));
    return (used.length > 0 ? used : [',']).map((delimiter) => ({
      line: index + 1,
      delimiter,
      names: text.split(delimiter).map((cell) => cell.replace(/["`]/g, '').trim().toLowerCase()),
    }));
  });
}

/** The index of the column with the first of these names that the header has. */
export const columnOf = ({ names }: Header, aliases: readonly string[]): number | undefined =>
  aliases.map((alias) => names.indexOf(alias)).find((index) => index >= 0);
