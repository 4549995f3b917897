import type { Audit } from '../audit/audit';
import { listScopes } from '../audit/scopes';
import type { Flags } from './setup';

/** The scope that `--scope` names, or else all of them, each with the id of its key. */
export async function chosenScopes(
  audit: Audit,
  { scope }: Flags,
): Promise<Map<string, string | null>> {
  const scopes = await listScopes(audit.usage.database, audit.deadline());
  if (scope === undefined) return scopes;
  const keyId = scopes.get(scope);
  // A mistyped name must not pass for an empty backup.
  if (keyId === undefined) throw new Error(`The store has no scope "${scope}".`);
  return new Map([[scope, keyId]]);
}
