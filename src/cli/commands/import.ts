import type { StoreAdmin, UsageRow } from '../../audit/admin';
import { counted, printable } from '../formats/text';
import { badRow, readRows, type FileRow } from '../io/counts-file';
import { printResult } from '../io/output';
import { withProgress } from '../io/progress';
import type { Setup } from '../setup';

export async function importCounts(setup: Setup, file: string): Promise<void> {
  const audit = setup.audit();
  const keyIds = await audit.scopes();
  const { add = false, json, scope } = setup.flags;
  const rows = keyedRows(file, readRows(file, setup.scope, scope !== undefined), audit, keyIds);
  const result = await withProgress('rows read', (show) =>
    audit.merge(rows, {
      add,
      onProgress(count, phase) {
        show(count, phase === 'merging' ? 'rows read. Merging them into the store…' : undefined);
      },
    }),
  );
  const names = result.scopes.slice(0, 10).map((scope) => `"${printable(scope)}"`);
  const where =
    names.length > 0 ? ` (${names.join(', ')}${result.scopes.length > 10 ? ', …' : ''})` : '';
  const text = `Imported ${counted(result.rows, 'row')} into ${counted(result.scopes.length, 'scope')}${where}.`;
  await printResult(json, result, text);
}

/** The file's rows, keyed with our secret if we have one, and each checked against its scope. */
async function* keyedRows(
  file: string,
  rows: AsyncIterable<FileRow>,
  { keying }: StoreAdmin,
  keyIds: Map<string, string | null>,
): AsyncGenerator<UsageRow> {
  for await (const read of rows) {
    const row =
      read.keyId === null ? { ...read, key: keying.keyOf(read.key), keyId: keying.keyId } : read;
    if (!keyIds.has(row.scope)) keyIds.set(row.scope, row.keyId);
    const problem = findMismatch(row.keyId, keyIds.get(row.scope) ?? null, keying.keyId);
    if (problem) throw badRow(file, read.line, `${problem} (ERR_AUDIT_SECRET_MISMATCH)`);
    yield row;
  }
}

function findMismatch(
  row: string | null,
  scope: string | null,
  secret: string | null,
): string | undefined {
  if (secret !== null && row !== secret)
    return 'the row was made with another key than the secret given';
  if (row === scope) return undefined;
  if (row === null) return 'its scope is keyed, so TOPOLOGY_AUDIT_SECRET must be set';
  if (scope === null) return 'its scope is not keyed. To key it, import into a new store';
  return 'its scope is keyed with another key';
}
