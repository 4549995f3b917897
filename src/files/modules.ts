import { existsSync } from 'node:fs';
import Module from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PasswordPolicyError } from '../core/errors';

// webpack rewrites each call of `createRequire` that it recognises, and warns of the rest.
const requireFrom = (file: string): NodeJS.Require => Module.createRequire(file);

/** For what most apps never use. Made on demand, as a bundled app may have no `import.meta`. */
export const ownRequire = (): NodeJS.Require => requireFrom(import.meta.url);

/** A bundle has our code but not our files. Naming this one also leads a file tracer to it. */
function isBundled(): boolean {
  try {
    return !existsSync(join(dirname(fileURLToPath(import.meta.url)), 'traced.cjs'));
  } catch {
    // A bundle in the other module format has lost `import.meta`.
    return true;
  }
}

/** The file of an optional package or an app's module, looked for beside us and then the app. */
export function locate(name: string, neededBy: string, toInstall = name): string {
  if (isBundled()) {
    throw new PasswordPolicyError(
      'ERR_MISSING_DEPENDENCY',
      `${neededBy} loads files that a bundle cannot hold. Mark express-password-topology as external in your bundler, and install it beside the bundle.`,
    );
  }
  const fromApp = requireFrom(join(process.cwd(), 'package.json'));
  for (const { resolve } of name.startsWith('.') ? [fromApp] : [ownRequire(), fromApp]) {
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
