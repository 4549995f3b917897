import { aScope, DEFAULT_SCOPE } from '../audit/scopes';
import { PasswordPolicyError } from '../core/errors';

export type ScopeOption<Req> =
  string | ((req: Req) => string | undefined | PromiseLike<string | undefined>);

export interface ScopeOptions {
  /** The tenant. A policy whose `scope` is a function needs it. */
  scope?: string;
}

/** The scope that was given, or else the policy's own. A tenant's counts never go to a default. */
export function requireScope(given: unknown, own: ScopeOption<never> = DEFAULT_SCOPE): string {
  const scope = given === undefined ? own : given;
  const [description, isValid] = aScope;
  if (isValid(scope)) return scope as string;
  const problem =
    given === undefined
      ? 'This policy has a scope for each request, but none was given. Its function must return one, and its methods take { scope }'
      : `The scope must be ${description}`;
  throw new PasswordPolicyError('ERR_INVALID_SCOPE', `${problem}.`);
}
