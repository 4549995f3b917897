import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { devDependencies } from '../../package.json';
import checkDatabases from '../support/check-databases';

const ROOT = join(__dirname, '../..');
const REQUIRED = ['express', 'express-validator', '@types/express', '@types/node'];
const ZXCVBN = ['@zxcvbn-ts/core', '@zxcvbn-ts/language-common', '@zxcvbn-ts/language-en'];
const OPTIONAL = ['knex', 'pg', 'mysql2', '@standard-schema/spec', ...ZXCVBN];

const npm = (cwd, ...args) => execFileSync('npm', args, { cwd, stdio: 'pipe' });

/** Installs the tarball in two new apps: one with the least beside it, and one with everything. */
export default async function install() {
  await checkDatabases();
  const folder = mkdtempSync(join(tmpdir(), 'topology-package-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  npm(ROOT, 'pack', '--pack-destination', folder);
  const tarball = join(folder, readdirSync(folder)[0]);

  function createApp(name, packages) {
    const app = join(folder, name);
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "private": true }');
    const ranges = packages.map((name) => `${name}@${devDependencies[name]}`);
    npm(app, 'install', '--prefer-offline', '--no-audit', tarball, ...ranges);
    return app;
  }

  const full = createApp('full', [...REQUIRED, ...OPTIONAL]);
  // Installing it again would mean compiling it again.
  symlinkSync(join(ROOT, 'node_modules/better-sqlite3'), join(full, 'node_modules/better-sqlite3'));
  Object.assign(process.env, {
    TEST_MINIMAL_APP: createApp('minimal', REQUIRED),
    TEST_FULL_APP: full,
    TEST_BIN: join(full, 'node_modules/.bin/password-topology'),
  });
}
