import { createHmac } from 'node:crypto';

/** A row's key as the docs define it: one HMAC in hex for each secret, each of the one before. */
export const keyFor = (topology, ...secrets) =>
  secrets.reduce(
    (text, secret) => createHmac('sha256', secret).update(text).digest('hex'),
    topology,
  );

/** `{ topology: count }` as a scope with these secrets stores it. */
export const keyedCounts = (counts, ...secrets) =>
  Object.fromEntries(
    Object.entries(counts).map(([topology, count]) => [keyFor(topology, ...secrets), count]),
  );
