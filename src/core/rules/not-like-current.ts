import type { Rule } from './rule';

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}]/gu, '');

/** Rejects a new password that is the old one with other digits and symbols. */
export const notLikeCurrent = (): Rule => ({
  code: 'like_current',
  check: (_, { trimmed, current }) =>
    current === undefined || lettersOf(trimmed) !== lettersOf(current),
});
