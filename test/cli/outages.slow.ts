import { config, expectError, run } from '../support/command';
import { createDatabase, onEachServer } from '../support/databases';
import { throughRelay } from '../support/relay';

onEachServer((kind) => {
  test.each([
    ['refuse', 'refused'],
    ['stall', 'in time'],
  ])('a store that starts to %s is one line without its password', async (outage, words) => {
    const { relay, url } = await throughRelay(await createDatabase(kind));
    relay[outage]();
    const flags = [
      '--store',
      Object.assign(new URL(url), { password: 'hunter2' }).href,
      '--config',
      config('{ storeTimeoutMs: 1000 }'),
    ];
    for (const command of ['migrate', 'check', 'export']) {
      const result = await run([command, ...flags], { input: 'Password1!' });
      expectError(result, words);
      expect(result.stderr).not.toContain('hunter2');
    }
  });
});
