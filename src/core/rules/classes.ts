import { byTopology, type Rule } from './rule';

const containing = (code: string, ...patterns: RegExp[]): Rule => ({
  code,
  check: byTopology((_, { trimmed }) => patterns.every((pattern) => pattern.test(trimmed))),
});

/**
 * Requires a letter, in any script.
 *
 * @returns A rule with the code `letters`.
 */
export const letters = (): Rule => containing('letters', /\p{L}/u);

/**
 * Requires an upper-case and a lower-case letter.
 *
 * @returns A rule with the code `mixed_case`.
 */
export const mixedCase = (): Rule => containing('mixed_case', /\p{Lu}/u, /\p{Ll}/u);

/**
 * Requires a number, in any script.
 *
 * @returns A rule with the code `numbers`.
 */
export const numbers = (): Rule => containing('numbers', /\p{N}/u);

/**
 * Requires a symbol, a punctuation mark or a space.
 *
 * @returns A rule with the code `symbols`.
 */
export const symbols = (): Rule => containing('symbols', /[\p{Z}\p{S}\p{P}]/u);

/** The rules that have no options, so that a code is enough to make one again in a browser. */
export const classRules = (): Rule[] => [letters(), mixedCase(), numbers(), symbols()];
