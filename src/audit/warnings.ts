import type { Emit } from '../core/events';
import type { Deadline } from '../runtime/deadline';
import type { Database } from './database/database';
import { listSecrets } from './keys';
import type { AuditOptions } from './options';

const PASSWORD_COLUMN = /passw|passphrase|pwd|^(?:pass|pw)(?:_?hash)?$/i;

/** Reports a secret that is probably not the one that its author meant. */
export function warnOfSecret(options: Pick<AuditOptions, 'auditSecret'>, emit: Emit): void {
  const { auditSecret } = options;
  if ('auditSecret' in options && auditSecret === undefined) {
    emit({
      type: 'warning',
      code: 'WARN_NO_SECRET',
      message:
        '"auditSecret" is undefined, as an unset variable leaves it, so a new scope will hold its ' +
        'topologies in plain. Set it, or leave the option out if you want no secret.',
    });
  }
  const secrets = listSecrets(auditSecret ?? []);
  if (secrets.some((secret) => typeof secret === 'string' && secret !== secret.trim())) {
    emit({
      type: 'warning',
      code: 'WARN_SECRET_WHITESPACE',
      message:
        'An audit secret begins or ends with white space, such as the line end of a file. It is ' +
        'used as given, so it will not match the same secret without that white space.',
    });
  }
}

/** Whoever steals the hashes must not get the counts with them. */
export async function warnIfBesidePasswords(
  database: Database,
  deadline: Deadline,
  emit: Emit,
): Promise<void> {
  // This is only advice, so a catalogue that we may not read must not stop the start-up.
  const columns = await database.select(database.dialect.columns, [], deadline).catch(() => []);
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
