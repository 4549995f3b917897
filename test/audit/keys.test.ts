import crypto from 'node:crypto';
import fc from 'fast-check';
import { createKeying } from '../../src/audit/keys';

const bytes = fc.uint8Array({ minLength: 32, maxLength: 130, size: 'max' });
const secrets = fc.oneof(bytes, fc.string({ unit: 'grapheme', minLength: 32 }));
const topologies = (maxLength) =>
  fc.string({ unit: fc.constantFrom(...'ulds'), maxLength, size: 'max' });

const equalsNodesHmac = fc.property(
  secrets,
  fc.array(fc.oneof(topologies(70), topologies(1024)), { minLength: 4 }),
  (secret, texts) => {
    const hmac = (text) => crypto.createHmac('sha256', secret).update(text).digest('hex');
    expect(texts.map(createKeying(secret).keyOf)).toEqual(texts.map(hmac));
  },
);

test('a key is the HMAC that Node computes', () => fc.assert(equalsNodesHmac));

test('also on a Node with no one-shot hashing', () => {
  const { hash } = crypto;
  crypto.hash = undefined;
  try {
    fc.assert(equalsNodesHmac, { numRuns: 3 });
  } finally {
    crypto.hash = hash;
  }
});
