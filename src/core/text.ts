import { PasswordPolicyError } from './errors';

/** The limit on any text, in characters, wherever no smaller one applies. */
export const MAX_CHARACTERS = 1024;

// Normalising can take quadratic time, so text is first held to this many UTF-16 units a character.
const UNITS_PER_CHARACTER = 8;

const NON_ASCII = /[\u0080-\uffff]/;
const SURROGATE_PAIRS = /[\ud800-\udbff][\udc00-\udfff]/g;

export const countCodePoints = (text: string): number => text.replace(SURROGATE_PAIRS, '.').length;

export const countBytes = (text: string): number => new TextEncoder().encode(text).length;

/** The text in NFC, or `undefined` if that has more than `maxLength` code points. */
export function normalizeWithin(text: string, maxLength = MAX_CHARACTERS): string | undefined {
  if (text.length > maxLength * UNITS_PER_CHARACTER) return undefined;
  const normalized = NON_ASCII.test(text) ? text.normalize('NFC') : text;
  const fits = normalized.length <= maxLength || countCodePoints(normalized) <= maxLength;
  return fits ? normalized : undefined;
}

/** `normalizeWithin` for an argument, where bad input is the caller's fault and no verdict. */
export function normalizeArgument(text: unknown): string {
  if (typeof text !== 'string') {
    throw new PasswordPolicyError('ERR_INVALID_PASSWORD', 'The password must be a string.');
  }
  const normalized = normalizeWithin(text);
  if (normalized === undefined) {
    const message = `The password must have at most ${MAX_CHARACTERS} characters.`;
    throw new PasswordPolicyError('ERR_INVALID_PASSWORD', message);
  }
  return normalized;
}

/** A form to compare by, whatever the case. Going down and then up also unites ß, ẞ and SS. */
export const foldCase = (text: string): string => text.toLowerCase().toUpperCase().normalize('NFC');
