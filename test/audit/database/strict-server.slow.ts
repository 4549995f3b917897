// Settings that only a whole server can have, on a MariaDB server of the test's own.
import { execFileSync, spawn } from 'node:child_process';
import { userInfo } from 'node:os';
import { onTestEnd, scratchFolder } from '../../support/cleanup';
import { run, runOk, saved } from '../../support/command';
import { connect, MYSQL, onEachDatabase, storedCounts, withSetting } from '../../support/databases';
import { readyPolicy, until } from '../../support/policies';
import { stop } from '../../support/processes';
import { freePort } from '../../support/programs';

async function startServer(settings) {
  const [folder, port] = [scratchFolder(), await freePort()];
  const env = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` };
  const common = ['--no-defaults', `--datadir=${folder}`, `--user=${userInfo().username}`];
  execFileSync('mariadb-install-db', [...common, '--auth-root-authentication-method=normal'], {
    env,
  });
  const address = ['--bind-address=127.0.0.1', `--port=${port}`, `--socket=${folder}/socket`];
  const server = spawn('mariadbd', [...common, ...address, ...settings], { env, stdio: 'ignore' });
  onTestEnd(() => stop(server));
  const urlFor = (user) => `mysql://${user}@127.0.0.1:${port}/test`;
  const root = connect(
    withSetting({ client: 'mysql2', connection: urlFor('root') }, 'SET autocommit = 1'),
  );
  await until(() => root.raw('SELECT 1').catch(() => server.exitCode !== null));
  return { root, urlFor };
}

onEachDatabase(() => {
  test('a server that requires primary keys, commits nothing by itself, and then turns read-only', async () => {
    const { root, urlFor } = await startServer(['--innodb-force-primary-key', '--autocommit=0']);
    await root.raw('GRANT ALL ON test.* TO app@localhost IDENTIFIED BY ?', ['password']);
    const url = urlFor('app:password');
    const importing = ['import', saved('topology,count\nuld,2\n', 'counts.csv'), '--store', url];
    await runOk(['migrate', '--store', url]);
    await runOk(importing);

    const claims = [];
    for (let start = 0; start < 3; start++) {
      const auditStore = connect({ client: 'mysql2', connection: url });
      claims.push(await (await readyPolicy({ auditStore })).claim('PaSs1337?'));
      await auditStore.destroy();
    }
    expect(claims.filter(Boolean)).toHaveLength(1);
    expect(await storedCounts(root)).toEqual({ uld: 2, ululdddds: 1 });

    await root.raw('SET GLOBAL read_only = 1');
    expect(await run(importing)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('read-only'),
    });
  });
}, [MYSQL]);
