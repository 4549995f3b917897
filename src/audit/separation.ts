import type { Emit } from '../core/events';
import type { Database } from './database/database';
import { despiteBusyLoop } from './database/deadline';

const PASSWORD_COLUMN = /passw|passphrase|pwd|^(?:pass|pw)(?:_?hash)?$/i;

/** Whoever steals the hashes must not get the counts with them. */
export async function warnIfBesidePasswords(
  database: Database,
  timeoutMs: number,
  emit: Emit,
): Promise<void> {
  // This is only advice, so a catalogue that we may not read must not stop the start-up.
  const columns = await despiteBusyLoop(timeoutMs, (deadline) =>
    database.select(database.dialect.columns, [], deadline),
  ).catch(() => []);
  const found = columns.find(({ name }) => PASSWORD_COLUMN.test(String(name)));
  if (!found) return;
  emit({
    type: 'warning',
    code: 'WARN_AUDIT_STORE_NOT_SEPARATE',
    message:
      `The audit database also has the column ${String(found.source)}.${String(found.name)}. ` +
      'Keep the audit store in a database apart from the passwords.',
  });
}
