import { execFileSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { peerDependencies } from '../../package.json';
import { createDatabase, MYSQL, onEachDatabase, POSTGRES } from '../support/databases';
import { read } from '../support/docs';
import { FULL, MODULE_SYSTEMS, project } from './apps';
import { createApp, npm } from './install';

const INSTALL_MS = 600_000;

async function expectMainJob(app, kind, { node = process.versions.node, execPath } = {}) {
  const { url, config } = await createDatabase(kind, { migrated: false });
  const job = project(app, { 'job.mjs': read('test/fixtures/main-job.js') }, execPath);
  expect(job.result('job.mjs', JSON.stringify(config))).toEqual({
    node,
    admitted: 2,
    hinted: 18,
    followed: 201,
    common: true,
  });
  const command = join(app, 'node_modules/.bin/password-topology');
  expect(job.result(command, 'report', '--json', '--store', url)).toMatchObject({ total: 3 });
}

const NODES = (process.env.TEST_NODES ?? process.execPath).split(delimiter).map((execPath) => ({
  execPath,
  node: execFileSync(execPath, ['--print', 'process.versions.node'], { encoding: 'utf8' }).trim(),
}));

describe.each(NODES)('on Node $node', ({ node, execPath }) => {
  test.each(MODULE_SYSTEMS)('strength() scores by %s', (_, extension, load) => {
    const program = `(async () => {
      const { strength } = ${load('express-password-topology/zxcvbn')};
      const { createPolicy } = ${load('express-password-topology/server')};
      console.log(JSON.stringify(await createPolicy({ rules: [strength()] }).check('Password123!')));
    })();`;
    const app = project(FULL, { [`app.${extension}`]: program }, execPath);
    expect(app.result(`app.${extension}`)).toMatchObject({ issues: [{ code: 'weak' }] });
  });

  // better-sqlite3 is compiled for one version of Node.
  onEachDatabase(
    (kind) => test('the cap holds', () => expectMainJob(FULL, kind, { node, execPath })),
    [POSTGRES, MYSQL],
  );
});

describe('with the lowest version of each peer dependency', () => {
  async function lowest([name, range]) {
    const versions = [JSON.parse(await npm(FULL, 'view', `${name}@${range}`, 'version', '--json'))];
    return `${name}@${versions.flat().sort(new Intl.Collator('en', { numeric: true }).compare)[0]}`;
  }

  let app;
  beforeAll(async () => {
    const peers = await Promise.all(Object.entries(peerDependencies).map(lowest));
    app = await createApp('lowest', 'express@4', ...peers);
  }, INSTALL_MS);

  onEachDatabase((kind) => test('the cap holds', () => expectMainJob(app, kind)));
});
