// The one query behind `unique` and `exists`. No driver's error gets out, as it can hold the value.
import type { Knex } from 'knex';
import { driverCode, PasswordPolicyError, UnavailableError } from '../../core/errors';
import type { Expectation } from '../../core/options';

/** A Knex instance, typed by shape so that our types compile where Knex is not installed. */
export interface Database {
  client: unknown;
  raw: unknown;
}

export const aDatabase: Expectation = [
  'a Knex instance',
  (value) => typeof value === 'function' && 'client' in value && 'raw' in value,
];

export interface Condition {
  readonly column: string;
  readonly value: string | null;
  readonly isNegated: boolean;
}

export interface RowSearch {
  readonly table: string;
  readonly column: string;
  readonly value: string;
  readonly conditions: readonly Condition[];
  readonly ignored: { readonly column: string; readonly id: string } | undefined;
}

interface DriverError {
  code?: unknown;
  errno?: unknown;
  message?: unknown;
}

// MySQL's errors for text outside a column's character set, or not of its type.
const MYSQL_BAD_VALUE: unknown[] = [1267, 1270, 1292, 1300, 1366, 1525, 3854, 3988];
const NO_SUCH_NAME: unknown[] = ['42P01', '42703', 'ER_NO_SUCH_TABLE', 'ER_BAD_FIELD_ERROR'];

// PostgreSQL's class 22 is "data exception".
const isBadValue = ({ code, errno }: DriverError): boolean =>
  /^22\w{3}$/.test(String(code)) || MYSQL_BAD_VALUE.includes(errno);

/** `unfit` if the column cannot hold the value, such as a word where the ids are numbers. */
export async function findRow(
  db: Database,
  search: RowSearch,
): Promise<'found' | 'absent' | 'unfit'> {
  const { table, column, value, conditions, ignored } = search;
  // Only some databases take a NUL, and every driver replaces half of a surrogate pair.
  if (/[\0\p{Cs}]/u.test(value)) return 'unfit';

  const rows = (db as Knex)(table).select({ found: column });
  for (const { column, value, isNegated } of conditions) {
    void (isNegated ? rows.whereNot(column, value) : rows.where(column, value));
  }
  const matching = rows.clone().where(column, value);
  if (ignored) void matching.whereNot(ignored.column, ignored.id);

  try {
    const row = (await matching.first()) as { found: unknown } | undefined;
    if (!row) return 'absent';
    // MySQL reads "1abc" as 1, and "abc" as 0.
    return typeof row.found === 'number' && row.found !== Number(value) ? 'unfit' : 'found';
  } catch (thrown) {
    if (!isBadValue(Object(thrown) as DriverError)) throw toQueryError(thrown, table);
    // If it fails without the value too, the fault is in the rule's conditions.
    await rows.limit(0).catch((again: unknown) => Promise.reject(toQueryError(again, table)));
    return 'unfit';
  }
}

function toQueryError(thrown: unknown, table: string): PasswordPolicyError {
  const error = Object(thrown) as DriverError;
  const code = driverCode(error);
  const invalid = (problem: string): PasswordPolicyError =>
    new PasswordPolicyError('ERR_INVALID_RULE', `A rule on the table "${table}" ${problem}.`);

  const isMissing =
    NO_SUCH_NAME.includes(code) ||
    (code === 'SQLITE_ERROR' && /no such (?:table|column)/.test(String(error.message)));
  if (isMissing) return invalid('names a table or column that does not exist');
  if (isBadValue(error)) return invalid('has a condition whose value does not fit its column');
  const reason = code ? `the driver reported ${code}` : 'the connection failed';
  return new UnavailableError(
    'ERR_DATABASE_UNAVAILABLE',
    `The table "${table}" could not be searched: ${reason}.`,
  );
}
