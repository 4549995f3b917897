import { createHmac, createSecretKey } from 'node:crypto';

export const MIN_SECRET_BYTES = 32;

/** How topologies are written in a scope: as they are, or as HMACs. */
export interface Keying {
  /** Tells one secret from another without giving it away. `null` for a plain scope. */
  readonly keyId: string | null;
  readonly keyOf: (topology: string) => string;
}

export function createKeying(secret: string | Uint8Array | undefined): Keying {
  if (secret === undefined) return { keyId: null, keyOf: (topology) => topology };
  const key = createSecretKey(Buffer.from(secret));
  const keyOf = (text: string): string => createHmac('sha256', key).update(text).digest('hex');
  // The label is no topology, so the id is never part of a row's HMAC.
  return { keyId: keyOf('key id').slice(0, 16), keyOf };
}
