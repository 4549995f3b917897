import { PasswordPolicyError, UnavailableError } from '../core/errors';

/** The audit store refused, stalled or has no tables. */
export class AuditStoreError extends UnavailableError {
  override name = 'AuditStoreError';

  constructor(reason: string) {
    super('ERR_AUDIT_STORE_UNAVAILABLE', `The audit store is unavailable: ${reason}.`);
  }
}

/** The scope's counts were made with another secret, or with none. */
export class AuditSecretMismatchError extends PasswordPolicyError {
  override name = 'AuditSecretMismatchError';

  constructor(scope: string, storedKeyId: string | null, ownKeyId: string | null) {
    const problem =
      storedKeyId === null
        ? 'is not keyed, but a secret was given. To key it, export it and import into a new store'
        : ownKeyId === null
          ? 'is keyed, but no secret was given'
          : 'is keyed with a different secret';
    super('ERR_AUDIT_SECRET_MISMATCH', `The scope ${JSON.stringify(scope)} ${problem}.`);
  }
}

const NOT_MIGRATED =
  'it has not been migrated. Run `await migrateStore(knex)`, `npx password-topology migrate` ' +
  'or `knex.migrate.latest(migrationConfig)`';

const REASONS: Readonly<Record<string, string>> = {
  '42P01': NOT_MIGRATED,
  ER_NO_SUCH_TABLE: NOT_MIGRATED,
  '28000': 'it refused the user or password',
  '28P01': 'it refused the user or password',
  ER_ACCESS_DENIED_ERROR: 'it refused the user or password',
  '3D000': 'the database does not exist',
  ER_BAD_DB_ERROR: 'the database does not exist',
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'its host name was not found',
  SQLITE_BUSY: 'another connection kept it locked',
  SQLITE_CANTOPEN: 'its file cannot be opened',
  SQLITE_NOTADB: 'its file is not a SQLite database',
};

export function driverCode(error: unknown): string {
  const { code } = Object(error) as { code?: unknown };
  return typeof code === 'string' && /^[A-Z\d_]{1,48}$/.test(code) ? code : '';
}

/** Keeps only the driver's code. Its message, `sql` and `detail` can each hold a topology. */
export function toStoreError(error: unknown): PasswordPolicyError {
  if (error instanceof PasswordPolicyError) return error;
  const code = driverCode(error);
  if (code === 'SQLITE_ERROR' && String(error).includes('no such table')) {
    return new AuditStoreError(NOT_MIGRATED);
  }
  if (!code) return new AuditStoreError('the connection failed');
  return new AuditStoreError(REASONS[code] ?? `the driver reported ${code}`);
}
