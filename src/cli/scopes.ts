import { timeoutOf } from '../audit/options';
import { listScopes, readKeyId } from '../audit/scopes';
import { Deadline } from '../runtime/deadline';
import type { Setup } from './setup';

/** A mistyped name must not pass for a scope with nothing in it. */
export const noSuchScope = (scope: string): Error =>
  new Error(`The store has no scope "${scope}".`);

/** Each scope of the store, with the id of its key. */
export const allScopes = ({ database, options }: Setup): Promise<Map<string, string | null>> =>
  listScopes(database(), new Deadline(timeoutOf(options)));

/** The id that a scope's key has at this moment, or `undefined` if there is no such scope. */
export const presentKeyId = (
  { database, options }: Setup,
  scope: string,
): Promise<string | null | undefined> =>
  readKeyId(database(), scope, new Deadline(timeoutOf(options)));

/** The scope that `--scope` names, or else all of them, each with the id of its key. */
export async function chosenScopes(setup: Setup): Promise<Map<string, string | null>> {
  const { scope } = setup.flags;
  const scopes = await allScopes(setup);
  if (scope === undefined) return scopes;
  const keyId = scopes.get(scope);
  if (keyId === undefined) throw noSuchScope(scope);
  return new Map([[scope, keyId]]);
}
