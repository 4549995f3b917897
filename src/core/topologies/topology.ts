import { distance } from 'fastest-levenshtein';
import { normalizeArgument } from '../text';

/** Upper, lower, digit, symbol. */
export type CharacterClass = 'u' | 'l' | 'd' | 's';

export const CLASSES: readonly CharacterClass[] = ['u', 'l', 'd', 's'];

export interface TopologyOptions {
  /** `false` makes a symbol of everything but `A-Z`, `a-z` and `0-9`. Default `true`. */
  unicode?: boolean;
}

const UPPER = /[\p{Lu}\p{Lt}]/u;
const LETTER = /\p{L}/u;
const NUMBER = /\p{N}/u;

function classOf(character: string, unicode: boolean): CharacterClass {
  const code = character.charCodeAt(0);
  if (code >= 0x61 && code <= 0x7a) return 'l';
  if (code >= 0x30 && code <= 0x39) return 'd';
  if (code >= 0x41 && code <= 0x5a) return 'u';
  if (code < 0x80 || !unicode) return 's';
  if (LETTER.test(character)) return UPPER.test(character) ? 'u' : 'l';
  return NUMBER.test(character) ? 'd' : 's';
}

/** The topology of text that is already in NFC and within its limit. */
export function classify(normalized: string, unicode: boolean): string {
  let topology = '';
  for (const character of normalized) topology += classOf(character, unicode);
  return topology;
}

/**
 * The pattern of character classes in a text of up to 1,024 characters.
 *
 * @example toTopology('P@5s') // 'usdl'
 */
export function toTopology(text: string, { unicode = true }: TopologyOptions = {}): string {
  return classify(normalizeArgument(text), unicode);
}

/**
 * The Levenshtein distance between the topologies of two passwords.
 *
 * @example topologyDistance('Heron42!', 'Crane17?') // 0
 */
export function topologyDistance(
  passwordA: string,
  passwordB: string,
  options?: TopologyOptions,
): number {
  return distance(toTopology(passwordA, options), toTopology(passwordB, options));
}
