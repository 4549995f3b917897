import { body, checkExact, matchedData, validationResult } from 'express-validator';
import fc from 'fast-check';
import { fastRun } from '../../src/express/fast-run';
import { testPolicy } from '../support/policies';

test('it leaves a request as chain.run() does', async () => {
  const policy = testPolicy({ hints: false });
  const value = fc.oneof(fc.constantFrom('PaSs1337?', 'Password1!', undefined), fc.jsonValue());
  const anyBody = fc.oneof(
    value,
    fc.record({ password: value, email: value, user: fc.record({ pin: value }) }),
  );
  const earlier = fc.subarray([
    body('email').isEmail(),
    body('password').exists(),
    body('email').isString().bail({ level: 'request' }),
  ]);
  const path = fc.constantFrom('password', 'password', 'user.pin', 'length', '0');

  await fc.assert(
    fc.asyncProperty(anyBody, earlier, path, async (sent, chains, field) => {
      async function leftBy(run) {
        const req = { body: sent };
        for (const chain of chains) await chain.run(req);
        await run(req);
        if (sent && typeof sent === 'object') await checkExact().run(req);
        return [
          validationResult(req).array(),
          matchedData(req, { onlyValidData: false }),
          matchedData(req),
        ];
      }
      const chain = policy.password(field);
      expect(await leftBy(fastRun(chain, field))).toEqual(await leftBy(chain.run));
    }),
    { numRuns: 500 },
  );
});
