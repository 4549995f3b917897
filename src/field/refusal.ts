// The server's answer to one password, and what is left of it as the form changes.
import type { Issue } from '../core/messages/issues';
import type { Line } from './checklist';

export interface Refusal {
  /** What the input held when the errors came. */
  readonly value: string;
  readonly errors: readonly Issue[];
  /** Whether they are about that value, and not about one that was since edited or cleared. */
  readonly isAboutValue: boolean;
}

/** No small change mends these, so whatever else is wrong with the password does not matter. */
export const CHOOSE_ANOTHER = ['pwned', 'blocklist', 'context', 'like_current', 'common', 'weak'];

/** The codes that an edit to each kind of neighbouring input may put right. */
const MENDED_BY = {
  current: ['topo_dist', 'like_current', 'different'],
  confirmation: ['confirmed', 'same'],
  detail: ['context', 'weak', 'different'],
};

export type Neighbour = keyof typeof MENDED_BY;

export const hintOf = (refusal: Refusal | undefined): Issue['hint'] =>
  refusal?.isAboutValue ? refusal.errors.find(({ hint }) => hint)?.hint : undefined;

/** The refusal without the errors that an edit to another input may have put right. */
export const afterEditTo = (neighbour: Neighbour, refusal: Refusal): Refusal => ({
  ...refusal,
  errors: refusal.errors.filter(({ code }) => !MENDED_BY[neighbour].includes(code)),
});

/** The one error to act on first, and any other that the list has no line for. */
export function errorsToShow(errors: readonly Issue[], lines: readonly Line[]): Issue[] {
  const first =
    errors.find(({ hint }) => hint) ??
    errors.find(({ code }) => CHOOSE_ANOTHER.includes(code)) ??
    errors[0];
  const unlisted = errors.filter(({ code }) => !lines.some((line) => line.code === code));
  return first ? [...new Set([first, ...unlisted])] : [];
}
