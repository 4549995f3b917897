import type { Knex } from 'knex';
import { isBadValue } from './errors';
import { bindingsOf, cellsOf, findTogether, hasIgnoredIds, valueRows } from './search';
import type { ListTable, Outcomes, Search, Wanted } from './search';

// One value that its column cannot hold fails a whole query. This tries each on the server, and
// notes the places of those that fit. A DO block has no parameters or result, so settings that
// last for the transaction stand in for them.
const TRY_EACH_VALUE = `DO $$
  DECLARE
    item record;
    places bigint[] := '{}';
  BEGIN
    FOR item IN
      SELECT * FROM json_array_elements(current_setting('password_topology.list')::json)
      WITH ORDINALITY
    LOOP
      BEGIN
        EXECUTE format(
          current_setting('password_topology.query'), item.value->>'value', item.value->>'ignoredId'
        );
        places := array_append(places, item.ordinality - 1);
      EXCEPTION WHEN data_exception THEN NULL;
      END;
    END LOOP;
    PERFORM set_config('password_topology.places', array_to_string(places, ' '), true);
  END $$`;

/** Leaves out the values that the column cannot hold. */
export async function findInPostgres(search: Search, list: readonly Wanted[]): Promise<Outcomes> {
  try {
    return await findTogether(search, list, toTable(search, list));
  } catch (thrown) {
    if (!isBadValue(thrown)) throw thrown;
    const fitting = await onlyFitting(search, list);
    return findTogether(search, fitting, toTable(search, fitting));
  }
}

/** Its first row holds nulls of the columns' types, and so gives those types to the other rows. */
function toTable({ db, table, column, idColumn }: Search, list: readonly Wanted[]): ListTable {
  const nullOf = (name: string): Knex.QueryBuilder => db(table).select(name).whereRaw('false');
  const first = db.raw('(-1, ?, ?)', [
    nullOf(column),
    hasIgnoredIds(list) ? nullOf(idColumn) : null,
  ]);
  return { from: db.raw(`(VALUES ?, ${valueRows(list)}) AS sent`, [first, ...bindingsOf(list)]) };
}

async function onlyFitting(search: Search, list: readonly Wanted[]): Promise<Wanted[]> {
  const { db, table, column, idColumn } = search;
  const query = db(table).select(column).whereRaw('false AND ?? = %L', [column]);
  if (hasIgnoredIds(list)) void query.whereRaw('?? = %L', [idColumn]);

  const rows: unknown = await db.transaction(async (trx): Promise<unknown> => {
    await trx.raw(
      `SELECT set_config('password_topology.query', ?, true),
        set_config('password_topology.list', ?, true)`,
      [query.toQuery(), JSON.stringify(list)],
    );
    await trx.raw(TRY_EACH_VALUE);
    return trx.select(trx.raw(`current_setting('password_topology.places')`));
  });
  const places = new Set(cellsOf(rows)[0]?.[0]?.split(' '));
  return list.filter((_, place) => places.has(String(place)));
}
