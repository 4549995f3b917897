import { driverCode, PasswordPolicyError, UnavailableError } from '../core/errors';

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

const READ_ONLY = 'it is read-only. Connect to the primary, not to a replica';
const LOGIN_REFUSED = 'it refused the user or password';
const NO_DATABASE = 'the database does not exist';
const NO_CONNECTIONS = 'it has too many connections';
const FULL = 'its disk is full';
const TIMED_OUT = "the server's own time limit, or an administrator, stopped a statement";

const REASONS: Readonly<Record<string, string>> = {
  '42P01': NOT_MIGRATED,
  ER_NO_SUCH_TABLE: NOT_MIGRATED,
  '28000': LOGIN_REFUSED,
  '28P01': LOGIN_REFUSED,
  ER_ACCESS_DENIED_ERROR: LOGIN_REFUSED,
  ER_ACCESS_DENIED_NO_PASSWORD_ERROR: LOGIN_REFUSED,
  PUBLIC_KEY_RETRIEVAL_NOT_ALLOWED:
    "logging in needs TLS or the server's key. Give mysql2 its `ssl` or `serverPublicKey` option",
  '3D000': NO_DATABASE,
  ER_BAD_DB_ERROR: NO_DATABASE,
  ER_NO_DB_ERROR: 'its connection names no database',
  '25006': READ_ONLY,
  ER_OPTION_PREVENTS_STATEMENT: READ_ONLY,
  ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION: READ_ONLY,
  ER_READ_ONLY_MODE: READ_ONLY,
  '53300': NO_CONNECTIONS,
  ER_CON_COUNT_ERROR: NO_CONNECTIONS,
  ER_TOO_MANY_USER_CONNECTIONS: NO_CONNECTIONS,
  '53100': FULL,
  ER_RECORD_FILE_FULL: FULL,
  SQLITE_FULL: FULL,
  '57014': TIMED_OUT,
  '25P03': TIMED_OUT,
  ER_QUERY_INTERRUPTED: TIMED_OUT,
  ER_QUERY_TIMEOUT: TIMED_OUT,
  '08P01': 'it ended the connection with 08P01. Behind PgBouncer, its log says why',
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'its host name was not found',
  SQLITE_BUSY: 'another connection kept it locked',
  SQLITE_CANTOPEN: 'its file cannot be opened',
  SQLITE_NOTADB: 'its file is not a SQLite database',
  SQLITE_READONLY: 'its file is read-only',
  SQLITE_READONLY_DIRECTORY: "its file's folder is read-only",
};

const DENIED = /^(?:42501|ER_(?:TABLE|COLUMN|DB)ACCESS_DENIED_ERROR)$/;

// Knex's message is the statement, and then the server's words. The first match names the grant.
const GRANTS: readonly (readonly [RegExp, string])[] = [
  [/^CREATE TEMPORARY/, 'importing needs the right to create temporary tables'],
  [/^\s*create |_migrations/i, 'migrating needs CREATE, and the right to change its own tables'],
  [/_usage\W*$/, 'it needs SELECT, INSERT and UPDATE on password_topology_usage'],
  [/_scopes\W*$/, 'it needs SELECT and INSERT on password_topology_scopes'],
];

/** Keeps none of the driver's words. Its message, `sql` and `detail` can each hold a topology. */
export function toStoreError(error: unknown): PasswordPolicyError {
  return error instanceof PasswordPolicyError ? error : new AuditStoreError(reasonFor(error));
}

function reasonFor(error: unknown): string {
  const code = driverCode(error);
  if (!code) return 'the connection failed';
  const { message } = error as Error;
  if (code === 'SQLITE_ERROR' && message.includes('no such table')) return NOT_MIGRATED;
  if (!DENIED.test(code)) return REASONS[code] ?? `the driver reported ${code}`;
  const grant = GRANTS.find(([pattern]) => pattern.test(message))?.[1];
  return `permission was denied for want of a grant: ${grant ?? 'it needs access to the database'}`;
}
