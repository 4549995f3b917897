import { existsSync, readdirSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PasswordPolicyError } from '../core/errors';

// webpack rewrites each call of `createRequire` that it recognises, and warns of the rest.
const requireFrom = (file: string): NodeJS.Require => Module.createRequire(file);

/** A file that ships beside this code. Naming it here leads a file tracer to it. */
function ownFile(): string | undefined {
  try {
    const file = join(dirname(fileURLToPath(import.meta.url)), 'traced.cjs');
    return existsSync(file) ? file : undefined;
  } catch {
    // A bundle in the other module format has lost `import.meta`.
    return undefined;
  }
}

/** A `require` from this package's folder. It throws in a bundle, which has our code but not our files. */
export function ownRequire(neededBy = 'express-password-topology'): NodeJS.Require {
  const file = ownFile();
  if (file) return requireFrom(file);
  throw new PasswordPolicyError(
    'ERR_MISSING_DEPENDENCY',
    `${neededBy} loads files that a bundle cannot hold. ` +
      'Mark express-password-topology as external in your bundler, and install it beside the bundle.',
  );
}

const appRequire = (): NodeJS.Require => requireFrom(join(process.cwd(), 'package.json'));

/** The names of a scope's packages, such as `core` for `@zxcvbn-ts`, beside us or the app. */
export const installedIn = (scope: string): string[] =>
  [ownRequire(), appRequire()]
    .flatMap(({ resolve }) => resolve.paths(scope) ?? [])
    .map((modules) => join(modules, scope))
    .flatMap((folder) => (existsSync(folder) ? readdirSync(folder) : []));

/** The file of an optional package or an app's module, looked for beside us and then the app. */
export function locate(name: string, neededBy: string, toInstall = name): string {
  const fromUs = ownRequire(neededBy);
  const fromApp = appRequire();
  for (const { resolve } of name.startsWith('.') ? [fromApp] : [fromUs, fromApp]) {
    try {
      return resolve(name);
    } catch {
      // Try the next place.
    }
  }
  const advice = /^[@\w][^:\\]*$/.test(name) ? ` Run: npm install ${toInstall}` : '';
  throw new PasswordPolicyError(
    'ERR_MISSING_DEPENDENCY',
    `${neededBy} needs ${name}, which was not found.${advice}`,
  );
}
