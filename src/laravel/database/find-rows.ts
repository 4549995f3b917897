import { batchesOf } from '../../runtime/batches';
import { isBadValue, toQueryError } from './errors';
import { findInMysql } from './mysql';
import { findInPostgres } from './postgres';
import { findOneByOne, type Outcome, type Outcomes, type Search, type Wanted } from './search';
import { findInSqlite } from './sqlite';

// With two bindings for each value, this is well within what any of the databases takes.
const VALUES_PER_QUERY = 5000;

const BY_DIALECT = new Map([
  ['postgresql', findInPostgres],
  ['mysql', findInMysql],
  ['sqlite3', findInSqlite],
]);

// Only some databases take a NUL, and every driver replaces half of a surrogate pair.
const UNSENDABLE = /[\0\p{Cs}]/u;

// An id from the body is sent again with every item, so a huge one would make a huge query.
const MAX_ID_LENGTH = 1024;

function isSendable({ value, ignoredId }: Wanted): boolean {
  const id = ignoredId ?? '';
  return id.length <= MAX_ID_LENGTH && !UNSENDABLE.test(value) && !UNSENDABLE.test(id);
}

const keyOf = ({ value, ignoredId }: Wanted): string => JSON.stringify([value, ignoredId]);

/**
 * The outcome for each item of a list, from as few queries as its database allows. A value that is
 * left out of the queries, here or by a dialect, is one that the column cannot hold.
 */
export async function findRows(search: Search, list: readonly Wanted[]): Promise<Outcome[]> {
  const distinct = new Map(list.filter(isSendable).map((wanted) => [keyOf(wanted), wanted]));
  const outcomes = new Map<string, Outcome>();
  try {
    for (const batch of batchesOf([...distinct.values()], VALUES_PER_QUERY)) {
      for (const [wanted, outcome] of await findBatch(search, batch)) {
        outcomes.set(keyOf(wanted), outcome);
      }
    }
  } catch (thrown) {
    throw toQueryError(thrown, search.table);
  }
  return list.map((wanted) => (isSendable(wanted) && outcomes.get(keyOf(wanted))) || 'unfit');
}

async function findBatch(search: Search, batch: readonly Wanted[]): Promise<Outcomes> {
  const { dialect } = search.db.client as { dialect: string };
  const find = BY_DIALECT.get(dialect);
  // The plain query does for a single value, except in MySQL, where it can find 1 for "1.4".
  if (!find || (batch.length === 1 && find !== findInMysql)) return findOneByOne(search, batch);
  try {
    return await find(search, batch);
  } catch (thrown) {
    if (!isBadValue(thrown)) throw thrown;
    // The error does not say which value it was, or whether it was one of the rule's conditions.
    return findOneByOne(search, batch);
  }
}
