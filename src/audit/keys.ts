import { createHmac } from 'node:crypto';
import { AuditSecretMismatchError } from './errors';

export const MIN_SECRET_BYTES = 32;

/**
 * A secret of 32 bytes or more, or a list of them with the oldest first. A list that starts with
 * `null` also opens scopes that have no secret yet.
 */
export type AuditSecret = string | Uint8Array | readonly (string | Uint8Array | null)[];

/** How a scope turns a topology into the key of its row. */
export interface Keying {
  /** Tells one keying from another without giving a secret away. `null` for a plain scope. */
  readonly keyId: string | null;
  /** Each puts one more HMAC on the topology. A plain scope has none. */
  readonly secrets: readonly Buffer[];
}

export const PLAIN: Keying = { keyId: null, secrets: [] };

const hmacs = (text: string, secrets: readonly Buffer[]): string =>
  secrets.reduce((inner, secret) => createHmac('sha256', secret).update(inner).digest('hex'), text);

export const keyOf = (topology: string, { secrets }: Keying): string => hmacs(topology, secrets);

/** Carries a row's key over to a later keying of the same keyring, by the secrets that it lacks. */
export const convertKey = (key: string, from: Keying, to: Keying): string =>
  hmacs(key, to.secrets.slice(from.secrets.length));

export const listSecrets = (auditSecret: AuditSecret): (string | Uint8Array | null)[] =>
  [auditSecret].flat();

/** The keyings that an `auditSecret` opens. `[A, B]` opens two: A alone, and A and then B. */
export class Keyring {
  /** Oldest first. */
  readonly keyings: readonly Keying[];
  /** The keying of new scopes, which uses every secret. */
  readonly newest: Keying;

  constructor(auditSecret: AuditSecret = [null]) {
    let keying = PLAIN;
    this.keyings = listSecrets(auditSecret).map((secret) => {
      if (secret === null) return PLAIN;
      const secrets = [...keying.secrets, Buffer.from(secret)];
      // The label is no topology, so the id is never a part of a row's key.
      keying = { keyId: hmacs('key id', secrets).slice(0, 16), secrets };
      return keying;
    });
    this.newest = keying;
  }

  find(keyId: string | null): Keying | undefined {
    return this.keyings.find((keying) => keying.keyId === keyId);
  }

  /** The keying of a scope that has this key id. It throws if our secrets do not give that id. */
  open(scope: string, keyId: string | null): Keying {
    const keying = this.find(keyId);
    if (keying) return keying;
    throw new AuditSecretMismatchError(scope, keyId, this.newest.keyId);
  }
}
