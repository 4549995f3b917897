import { createRequire } from 'node:module';
import { join } from 'node:path';
import { PasswordPolicyError } from '../core/errors';

/** For what most apps never use. Made on demand, as a bundled app may have no `import.meta`. */
export const ownRequire = (): NodeJS.Require => createRequire(import.meta.url);

/** The file of an optional package or an app's module, looked for beside us and then the app. */
export function locate(name: string, neededBy: string, toInstall = name): string {
  const fromApp = createRequire(join(process.cwd(), 'package.json'));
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
