import fc from 'fast-check';
import { FingerprintSet } from '../../../src/audit/closed/fingerprint-set';
import { nthTopology } from '../../support/passwords';

test('it behaves as a Set does, through growth and deletion', () => {
  const keys = Array.from({ length: 6000 }, (_, n) => nthTopology(n));
  const pass = fc.tuple(
    fc.constantFrom('add', 'add', 'delete'),
    fc.integer({ min: 1, max: 7 }),
    fc.nat(999),
  );
  fc.assert(
    fc.property(fc.array(pass, { minLength: 2, maxLength: 6 }), (passes) => {
      const [compact, plain] = [new FingerprintSet(), new Set()];
      for (const [method, stride, start] of passes) {
        for (let n = start; n < keys.length; n += stride) {
          compact[method](keys[n]);
          plain[method](keys[n]);
        }
      }
      expect(keys.filter((key) => compact.has(key) !== plain.has(key))).toEqual([]);
      expect(compact.size).toBe(plain.size);
    }),
    { numRuns: 8 },
  );
});
