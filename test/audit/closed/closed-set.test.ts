import { ClosedSet, MAX_TENANT_KEYS } from '../../../src/audit/closed/closed-set';

test.each(['users', 'a tenant'])(
  'in %s, a read that a claim has overtaken does not open the topology again',
  (scope) => {
    const closed = new ClosedSet(1, 'users');
    const [read, claim] = [closed.expectCounts(scope), closed.expectCounts(scope)];
    claim('uld', 1);
    read('uld', 0);
    expect([closed.has(scope, 'uld'), closed.has('another', 'uld')]).toEqual([true, false]);

    closed.expectCounts(scope)('uld', 0);
    expect(closed.has(scope, 'uld')).toBe(false);
  },
);

test('it forgets old tenants when it is full, but never its own scope', () => {
  const closed = new ClosedSet(1, 'users');
  const scopes = ['users', ...Array.from({ length: MAX_TENANT_KEYS + 1 }, (_, n) => `t${n}`)];
  for (const scope of scopes) closed.expectCounts(scope)('uld', 1);
  const known = ['users', 't0', scopes.at(-1)].map((scope) => closed.has(scope, 'uld'));
  expect(known).toEqual([true, false, true]);
});
