// For printable ASCII, the lengths, classes, bans and families all follow from the topology, and
// people use few topologies. So the answer for one password serves all that share its topology.
import { classify, CLASSES } from './topologies/topology';

const SLOT_BITS = 13;

// Two bits a class, behind a leading 1, fit 15 classes into a 32-bit integer.
const MAX_LENGTH = 15;

const SPACE = 0x20;
const TILDE = 0x7e;

const BITS_BY_ASCII = Uint8Array.from({ length: 128 }, (_, code) =>
  CLASSES.findIndex((name) => name === classify(String.fromCharCode(code), false)),
);

/**
 * Caches `answerFor` by topology, packed into an integer. The table has a fixed size, so a new
 * topology replaces any that shares its slot. A property test holds it equal to `answerFor`.
 */
export function cachedByTopology<T>(answerFor: (password: string) => T): (password: string) => T {
  const keys = new Int32Array(2 ** SLOT_BITS);
  const answers = new Array<T>(2 ** SLOT_BITS);

  return (password) => {
    const { length } = password;
    if (length > MAX_LENGTH) return answerFor(password);
    let key = 1;
    for (let index = 0; index < length; index++) {
      const code = password.charCodeAt(index);
      // A space is a symbol like any other, except at either end.
      if (code <= SPACE || code > TILDE) return answerFor(password);
      key = (key << 2) | (BITS_BY_ASCII[code] as number);
    }
    const slot = Math.imul(key, 0x9e3779b1) >>> (32 - SLOT_BITS);
    if (keys[slot] !== key) {
      answers[slot] = answerFor(password);
      keys[slot] = key;
    }
    return answers[slot] as T;
  };
}
