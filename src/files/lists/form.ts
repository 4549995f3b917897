export const LIST_FORMATS = ['plain', 'count-first', 'count-last', 'csv', 'potfile'] as const;

/** How a file lists its passwords. */
export type ListFormat = (typeof LIST_FORMATS)[number];

/** A password, and how many accounts have it. The password is empty for a line that has none. */
export interface Entry {
  password: string;
  count: number;
}

/** Gives `undefined` for a line that is not in the form. */
export type ParseLine = (line: string) => Entry | undefined;

/** How much the lines that fit a form speak for it. A plain list can fit a form by chance. */
export const EVIDENCE = { none: 0, weak: 1, clear: 2 } as const;

/** The share of the items that pass the test, from 0 to 1. */
export const shareOf = <T>(items: readonly T[], test: (item: T) => boolean): number =>
  items.filter(test).length / (items.length || 1);

/** A form with one entry on each line, as it suits the first lines of a file. */
export interface FormFit {
  format: ListFormat;
  parse: ParseLine;
  /** How many of those lines fit. */
  fits: number;
  /** From `EVIDENCE`, or more where several signs agree. */
  evidence: number;
  /** What may be misread, however strong the evidence. */
  doubt?: string | undefined;
}

export const isFilled = (line: string): boolean => line.trim() !== '';

/** Joins the sentences that apply, if any does. */
export const sentences = (...parts: (string | false | undefined)[]): string | undefined =>
  parts.filter(Boolean).join(' ') || undefined;
