export const LIST_FORMATS = ['plain', 'count-first', 'count-last', 'csv', 'potfile'] as const;

/** How a file lists its passwords. */
export type ListFormat = (typeof LIST_FORMATS)[number];

/** A password, and how many accounts have it. An empty password stands for a line with none. */
export interface Entry {
  password: string;
  count: number;
}

/** Gives `undefined` for a line that is not in the form. */
export type ParseLine = (line: string) => Entry | undefined;

/** How much the lines that fit a form speak for it. A plain list can fit a form by chance. */
export const EVIDENCE = { none: 0, weak: 1, clear: 2 } as const;

/** Whether more than half of the items pass the test. */
export const most = <T>(items: readonly T[], test: (item: T) => boolean): boolean =>
  items.filter(test).length * 2 > items.length;

/** A form with one entry on each line, as it suits the first lines of a file. */
export interface Candidate {
  format: ListFormat;
  parse: ParseLine;
  /** How many of those lines fit. */
  fits: number;
  /** From `EVIDENCE`, or more where several signs agree. */
  evidence: number;
  /** What may be misread even if the format is right. */
  doubt?: string | undefined;
}
