import crypto from 'node:crypto';

export const MIN_SECRET_BYTES = 32;

const BLOCK_BYTES = 64;
const DIGEST_BYTES = 32;

/** How topologies are written in a scope: as they are, or as HMACs. */
export interface Keying {
  /** Tells one secret from another without giving it away. `null` for a plain scope. */
  readonly keyId: string | null;
  readonly keyOf: (topology: string) => string;
}

export function createKeying(secret: string | Uint8Array | undefined): Keying {
  if (secret === undefined) return { keyId: null, keyOf: (topology) => topology };
  const keyOf = createHmac(Buffer.from(secret));
  // The label is no topology, so the id is never part of a row's HMAC.
  return { keyId: keyOf('key id').slice(0, 16), keyOf };
}

/**
 * HMAC-SHA-256 (RFC 2104) of ASCII text, in hex. A hint can need 200 of them, and Node's `Hmac`
 * objects cost more to make and collect than the hashing does. A property test holds the two equal.
 */
function createHmac(secret: Buffer): (text: string) => string {
  // Node has had one-shot hashing since 20.12.
  const { hash } = crypto as Partial<typeof crypto>;
  if (!hash) return (text) => crypto.createHmac('sha256', secret).update(text).digest('hex');

  const key = secret.length > BLOCK_BYTES ? hash('sha256', secret, 'buffer') : secret;
  const padded = (pad: number, room: number): Buffer => {
    const bytes = Buffer.alloc(BLOCK_BYTES + room, pad);
    key.forEach((byte, index) => (bytes[index] = byte ^ pad));
    return bytes;
  };
  const outer = padded(0x5c, DIGEST_BYTES);
  // Most topologies are short, and a buffer for each such length saves making one each time.
  const inners = Array.from({ length: BLOCK_BYTES }, (_, length) => padded(0x36, length));
  return (text) => {
    const inner = inners[text.length] ?? padded(0x36, text.length);
    inner.write(text, BLOCK_BYTES, 'latin1');
    outer.write(hash('sha256', inner, 'binary'), BLOCK_BYTES, 'latin1');
    return hash('sha256', outer, 'hex');
  };
}
