import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { toTopology } from '../../src';
import { scratchFolder } from '../support/cleanup';
import { createDatabase, onEachDatabase, storedCounts } from '../support/databases';
import { nthTopology, passwordFor } from '../support/passwords';
import { testPolicy } from '../support/policies';
import { nextMessage, startFixture, stop } from '../support/processes';

const tally = (topologies) =>
  topologies.reduce(
    (counts, topology) => ({ ...counts, [topology]: (counts[topology] ?? 0) + 1 }),
    {},
  );

onEachDatabase((kind) => {
  test.each([1, 7])(
    '4 processes racing 1,200 claims admit exactly a cap of %i',
    async (maxTopoUse) => {
      const { config, store } = await createDatabase(kind);
      const racers = await Promise.all(
        [1, 2, 3, 4].map(() => startFixture('racer.js', { config, maxTopoUse })),
      );
      const topologies = Array.from({ length: 20 }, (_, n) => nthTopology(n));
      const passwords = topologies.flatMap((topology) => Array(15).fill(passwordFor(topology)));

      const results = await Promise.all(
        racers.map(({ child }) => child.send(passwords) && nextMessage(child)),
      );

      const full = Object.fromEntries(topologies.map((topology) => [topology, maxTopoUse]));
      expect(results.flatMap(({ errors }) => errors)).toEqual([]);
      expect(
        tally(results.flatMap(({ admitted }) => admitted.map((password) => toTopology(password)))),
      ).toEqual(full);
      expect(await storedCounts(store)).toEqual(full);
    },
  );

  test('claims that race releases never hold more than the cap', async () => {
    const { store } = await createDatabase(kind);
    let [holding, most] = [0, 0];
    const churn = async (policy) => {
      for (let round = 0; round < 25; round++) {
        const claim = await policy.claim('PaSs1337?');
        if (!claim) continue;
        most = Math.max(most, ++holding);
        await policy.usageOf('PaSs1337?');
        holding--;
        await claim.release();
      }
    };
    const options = { auditStore: store, maxTopoUse: 3, storeTimeoutMs: 60_000 };
    await Promise.all(Array.from({ length: 8 }, () => churn(testPolicy(options))));
    expect(most).toBeGreaterThan(1);
    expect(most).toBeLessThanOrEqual(3);
    expect(await storedCounts(store)).toEqual({});
  });

  test('processes killed in mid-request never leave a count too low or a topology over the cap', async () => {
    const { config, store } = await createDatabase(kind);
    const accountsFile = join(scratchFolder(), 'accounts.txt');
    writeFileSync(accountsFile, '');
    const signUp = fc.record({
      which: fc.nat(11),
      outcome: fc.constantFrom(201, 201, 400, 409, 500),
      pause: fc.nat(30),
    });
    const signUps = fc.sample(signUp, 500).values();
    let cutOff = 0;

    async function crashAfter(answers, round) {
      const { child, greeting: port } = await startFixture('sign-up-server.js', {
        config,
        maxTopoUse: 2,
        accountsFile,
      });
      const send = async ({ which, ...rest }) => {
        const body = JSON.stringify({
          password: passwordFor(nthTopology(round * 8 + which)),
          ...rest,
        });
        const headers = { 'content-type': 'application/json' };
        await fetch(`http://127.0.0.1:${port}`, { method: 'POST', headers, body }).catch(
          () => cutOff++,
        );
        if (--answers === 0) await stop(child);
      };
      await Promise.all(Array.from({ length: 40 }, () => send(signUps.next().value)));
    }
    for (let round = 0; round < 5; round++) {
      await Promise.all([crashAfter(2 + round * 3, round), crashAfter(30, round)]);
    }

    const accounts = Object.entries(
      tally(readFileSync(accountsFile, 'utf8').split('\n').filter(Boolean)),
    );
    const counts = await storedCounts(store);
    expect(cutOff).toBeGreaterThan(0);
    expect(accounts.length).toBeGreaterThan(0);
    expect(
      accounts.filter(([topology, saved]) => saved > 2 || !(counts[topology] >= saved)),
    ).toEqual([]);
  });
});
