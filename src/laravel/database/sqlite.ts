import { bindingsOf, findTogether, valueRows } from './search';
import type { Outcomes, Search, Wanted } from './search';

/** SQLite takes any value, and compares it by the type and collation of the table's column. */
export const findInSqlite = (search: Search, list: readonly Wanted[]): Promise<Outcomes> =>
  findTogether(search, list, {
    from: search.db.raw(`(VALUES ${valueRows(list)}) AS sent`, bindingsOf(list)),
  });
