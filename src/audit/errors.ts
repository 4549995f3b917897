import { driverCode, PasswordPolicyError, UnavailableError } from '../core/errors';

/** The audit store refused, stalled or has no tables. */
export class AuditStoreError extends UnavailableError {
  override name = 'AuditStoreError';

  constructor(reason: string) {
    super('ERR_AUDIT_STORE_UNAVAILABLE', `The audit store is unavailable: ${reason}.`);
  }
}

export class TooLateError extends AuditStoreError {
  constructor() {
    super('it did not answer in time');
  }
}

/** The server refused a write, as a replica does. */
export class ReadOnlyError extends AuditStoreError {
  constructor() {
    super('it is read-only. Connect to the primary, not to a replica');
  }
}

/** A claim added nothing, as its scope was gone or had another key. */
export class StaleKeyError extends AuditStoreError {
  constructor() {
    super('the scope kept changing while a claim was made');
  }
}

/** The scope's counts were made with another secret, or with none. */
export class AuditSecretMismatchError extends PasswordPolicyError {
  override name = 'AuditSecretMismatchError';

  constructor(scope: string, storedKeyId: string | null, ownKeyId: string | null) {
    const problem =
      storedKeyId === null
        ? 'is not keyed, but a secret was given. To key it, run `npx password-topology rekey --plain`'
        : ownKeyId === null
          ? 'is keyed, but no secret was given'
          : 'is keyed with a different secret. If it was rekeyed, give all its secrets, oldest first';
    super('ERR_AUDIT_SECRET_MISMATCH', `The scope ${JSON.stringify(scope)} ${problem}.`);
  }
}

const NOT_MIGRATED =
  'it has not been migrated. Run `await migrateStore(knex)`, `npx password-topology migrate` ' +
  'or `knex.migrate.latest(migrationConfig)`';

const LOGIN_REFUSED = 'it refused the user or password';
const NO_DATABASE = 'the database does not exist';
const NO_CONNECTIONS = 'it has too many connections';
const FULL = 'its disk is full';
const LOCKED = 'another connection kept it locked';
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
  '53300': NO_CONNECTIONS,
  ER_CON_COUNT_ERROR: NO_CONNECTIONS,
  ER_TOO_MANY_USER_CONNECTIONS: NO_CONNECTIONS,
  '53100': FULL,
  ER_RECORD_FILE_FULL: FULL,
  SQLITE_FULL: FULL,
  '55P03': LOCKED,
  ER_LOCK_WAIT_TIMEOUT: LOCKED,
  SQLITE_BUSY: LOCKED,
  '57014': TIMED_OUT,
  '25P03': TIMED_OUT,
  ER_QUERY_INTERRUPTED: TIMED_OUT,
  ER_QUERY_TIMEOUT: TIMED_OUT,
  '08P01': 'it ended the connection with 08P01. Behind PgBouncer, its log says why',
  ECONNREFUSED: 'the connection was refused',
  ENOTFOUND: 'its host name was not found',
  SQLITE_CANTOPEN: 'its file cannot be opened',
  SQLITE_NOTADB: 'its file is not a SQLite database',
  SQLITE_READONLY: 'its file is read-only',
  SQLITE_READONLY_DIRECTORY: "its file's folder is read-only",
};

const READ_ONLY = [
  '25006',
  'ER_OPTION_PREVENTS_STATEMENT',
  'ER_CANT_EXECUTE_IN_READ_ONLY_TRANSACTION',
  'ER_READ_ONLY_MODE',
];

// This is how `addUse`, in dialects.ts, reports a stale key.
const NULL_REFUSED = ['23502', 'ER_BAD_NULL_ERROR', 'SQLITE_CONSTRAINT_NOTNULL'];

const DENIED = /^(?:42501|ER_(?:TABLE|COLUMN|DB)ACCESS_DENIED_ERROR)$/;

// Knex's message is the statement, and then the server's words. The first match names the grant.
const GRANTS: readonly (readonly [RegExp, string])[] = [
  [/^CREATE TEMPORARY/, 'importing and rekeying need the right to create temporary tables'],
  [
    /^(?:LOCK TABLE|DELETE FROM|UPDATE password_topology_scopes)|FOR UPDATE/,
    'rekeying needs DELETE on password_topology_usage, and UPDATE on password_topology_scopes',
  ],
  [/^\s*create |_migrations/i, 'migrating needs CREATE, and the right to change its own tables'],
  [/_usage\W*$/, 'it needs SELECT, INSERT and UPDATE on password_topology_usage'],
  [/_scopes\W*$/, 'it needs SELECT and INSERT on password_topology_scopes'],
];

/** Keeps none of the driver's words. Its message, `sql` and `detail` can each hold a topology. */
export function toStoreError(error: unknown): PasswordPolicyError {
  if (error instanceof PasswordPolicyError) return error;
  if (READ_ONLY.includes(driverCode(error))) return new ReadOnlyError();
  if (NULL_REFUSED.includes(driverCode(error))) return new StaleKeyError();
  return new AuditStoreError(reasonFor(error));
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
