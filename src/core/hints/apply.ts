import { checkValue, isRecord, type Expectation } from '../options';
import { countCodePoints, normalizeArgument } from '../text';
import type { CharacterClass } from '../topologies/topology';
import { applyToText, type Edit } from './insertions';
import { randomBelow } from './random';

// Left out: what is easily mistaken for another (I l 1 | and O o 0), quotes that keyboards curl,
// and symbols that are dead keys on some layouts.
const CHARACTERS = {
  u: 'ABCDEFGHJKLMNPQRSTUVWXYZ',
  l: 'abcdefghijkmnpqrstuvwxyz',
  d: '23456789',
  s: '#$%&*+=?@',
};

export const randomCharacter = (name: CharacterClass): string =>
  CHARACTERS[name].charAt(randomBelow(CHARACTERS[name].length));

const aHintWithin = (length: number): Expectation => [
  'one that was given for this password',
  (hint) =>
    isRecord(hint) &&
    Array.isArray(hint.edits) &&
    hint.edits.every(
      (edit) =>
        isRecord(edit) &&
        Object.hasOwn(CHARACTERS, String(edit.insert)) &&
        Number.isInteger(edit.at) &&
        Number(edit.at) >= 0 &&
        Number(edit.at) <= length,
    ),
];

/**
 * Follows a hint.
 *
 * @param password The password that was refused.
 * @param hint The hint that came with the refusal.
 * @returns The password in NFC, with a secure random character of the right class at each place.
 * @throws A `PasswordPolicyError` if the password is no string or too long, or the hint does not fit it.
 * @example applyHint('Winter2026', { edits: [{ at: 3, insert: 's' }] }) // 'Win%ter2026'
 */
export function applyHint(password: string, hint: { readonly edits: readonly Edit[] }): string {
  const normalized = normalizeArgument(password);
  checkValue('applyHint: the hint', hint, aHintWithin(countCodePoints(normalized)));
  const edits = [...hint.edits].sort((a, b) => a.at - b.at);
  return applyToText(normalized, edits, randomCharacter);
}
