import type { Settings } from './settings';
import { classify, CLASSES } from './topologies/topology';

// Two bits a class, behind a leading 1, fit 14 classes into one of V8's small integers.
const MAX_PACKED = 14;

const BITS_BY_ASCII = Uint8Array.from({ length: 128 }, (_, code) =>
  CLASSES.findIndex((name) => name === classify(String.fromCharCode(code), false)),
);

const pack = (topology: string): number =>
  Array.from(topology).reduce((bits, name) => (bits << 2) | CLASSES.join('').indexOf(name), 1);

function isAscii(text: string): boolean {
  let seen = 0;
  for (let index = 0; index < text.length; index++) seen |= text.charCodeAt(index);
  return seen < 128;
}

/**
 * Judges an ASCII password by its length and the bans, without building a string. It gives
 * `undefined` for whatever it cannot settle, and a property test holds it equal to `check()`.
 */
export function createFastPath(settings: Settings): (password: string) => boolean | undefined {
  const { banned, minLength, exemptLength, monitor } = settings;
  if (settings.rules.length > 0 || banned.families.length > 0) return () => undefined;

  const maxLength = Math.min(settings.maxLength, settings.maxBytes);
  const bans = monitor ? [] : [...banned.exact].filter(({ length }) => length < exemptLength);
  const hasLongBans = bans.some(({ length }) => length > MAX_PACKED);

  // Open addressing in a sparse table, as a Set's lookup costs about as much as the whole scan.
  const shift = Math.clz32(bans.length * 8 + 1);
  const table = new Int32Array(2 ** (32 - shift));
  const slotOf = (packed: number): number => {
    let slot = Math.imul(packed, 0x9e3779b1) >>> shift;
    while (table[slot] !== 0 && table[slot] !== packed) slot = (slot + 1) % table.length;
    return slot;
  };
  for (const packed of bans.filter(({ length }) => length <= MAX_PACKED).map(pack)) {
    table[slotOf(packed)] = packed;
  }

  return (password) => {
    const { length } = password;
    if (length > maxLength) return undefined;
    // Other text may grow when it is normalised.
    if (length < minLength) return isAscii(password) ? false : undefined;
    let packed = 1;
    for (let index = 0; index < length; index++) {
      const code = password.charCodeAt(index);
      if (code > 127) return undefined;
      packed = (packed << 2) | (BITS_BY_ASCII[code] as number);
    }
    if (length <= MAX_PACKED) return table[slotOf(packed)] === 0;
    return hasLongBans ? undefined : true;
  };
}
