import type { StoreAdmin } from '../audit/admin';
import type { Flags } from './setup';

/** A mistyped name must not pass for a scope with nothing in it. */
export const noSuchScope = (scope: string): Error =>
  new Error(`The store has no scope "${scope}".`);

/** The scope that `--scope` names, or else all of them, each with the id of its key. */
export async function chosenScopes(
  audit: StoreAdmin,
  { scope }: Flags,
): Promise<Map<string, string | null>> {
  const scopes = await audit.scopes();
  if (scope === undefined) return scopes;
  const keyId = scopes.get(scope);
  if (keyId === undefined) throw noSuchScope(scope);
  return new Map([[scope, keyId]]);
}
