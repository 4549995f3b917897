import { aScope, DEFAULT_SCOPE } from '../audit/options';
import { PasswordPolicyError } from '../core/errors';
import { CHECK_OPTIONS, anything } from '../core/read-password';
import { checkOptions } from '../core/options';

export type ScopeOption<Req> =
  string | ((req: Req) => string | undefined | PromiseLike<string | undefined>);

export interface ScopeOptions {
  /** The tenant. A policy whose `scope` is a function needs it. */
  scope?: string;
}

const METHOD_OPTIONS = { ...CHECK_OPTIONS, scope: anything };

/** Every method takes the options of `check()`, so that one object serves a check and its claim. */
export function checkMethodOptions(method: string, options: ScopeOptions): void {
  if (typeof options === 'string') {
    const problem = 'the options must be an object. To name a scope, give { scope }';
    throw new PasswordPolicyError('ERR_INVALID_OPTION', `${method}: ${problem}.`);
  }
  checkOptions(method, options, METHOD_OPTIONS);
}

/** The scope that was given, or else the policy's own. A tenant's counts never go to a default. */
export function requireScope(given: unknown, own: ScopeOption<never> = DEFAULT_SCOPE): string {
  const scope = given === undefined ? own : given;
  const [description, isValid] = aScope;
  if (isValid(scope)) return scope as string;
  const problem =
    given === undefined
      ? 'This policy has a scope for each request, but none was given. Its function must return one, and its methods, such as check() and schemaFor(), take { scope }'
      : `The scope must be ${description}`;
  throw new PasswordPolicyError('ERR_INVALID_SCOPE', `${problem}.`);
}
