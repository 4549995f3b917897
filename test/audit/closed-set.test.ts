import { ClosedSet } from '../../src/audit/closed/closed-set';

test('a read that a claim has overtaken does not open the topology again', () => {
  const closed = new ClosedSet(1);
  const [read, claim] = [closed.listen(), closed.listen()];
  claim('uld', 1);
  read('uld', 0);
  expect(closed.has('uld')).toBe(true);

  closed.listen()('uld', 0);
  expect(closed.has('uld')).toBe(false);
});
