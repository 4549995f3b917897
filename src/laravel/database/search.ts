// The two queries behind `unique` and `exists`: for one value, and for a list.
import type { Knex } from 'knex';
import { isBadValue } from './errors';

export interface Condition {
  readonly column: string;
  readonly value: string | null;
  readonly isNegated: boolean;
}

/** Where a rule looks. */
export interface Search {
  readonly db: Knex;
  readonly table: string;
  readonly column: string;
  readonly idColumn: string;
  readonly conditions: readonly Condition[];
}

/** What it looks for: a row with this value, other than the row with this id. */
export interface Wanted {
  readonly value: string;
  readonly ignoredId: string | null;
}

/** `unfit` if the column cannot hold the value, such as a word where the ids are numbers. */
export type Outcome = 'found' | 'absent' | 'unfit';

export type Outcomes = Map<Wanted, Outcome>;

/** A list as a table in a database's own SQL, and the expressions that read it. */
export interface ListTable {
  /** Named `sent`. Its `column1` is the place in the list, `column2` the value, `column3` the id. */
  readonly from: Knex.Raw;
  readonly value?: string;
  readonly ignoredId?: string;
}

export const hasIgnoredIds = (list: readonly Wanted[]): boolean =>
  list.some(({ ignoredId }) => ignoredId !== null);

export const bindingsOf = (list: readonly Wanted[]): (string | null)[] =>
  list.flatMap(({ value, ignoredId }) => [value, ignoredId]);

/** The rows of a `VALUES` clause, for `bindingsOf(list)`. */
export const valueRows = (list: readonly Wanted[]): string =>
  list.map((_, place) => `(${place}, ?, ?)`).join(', ');

/** A result's cells by position, as an app's Knex may rename the columns. */
export const cellsOf = (rows: unknown): string[][] =>
  (rows as object[]).map((row) => Object.values(row).map(String));

function rowsOf({ db, table, column, conditions }: Search): Knex.QueryBuilder {
  const rows = db(table).select(column);
  for (const { column, value, isNegated } of conditions) {
    void (isNegated ? rows.whereNot(column, value) : rows.where(column, value));
  }
  return rows;
}

/** Asks about each value in a query of its own, which works on any database. */
export async function findOneByOne(search: Search, list: readonly Wanted[]): Promise<Outcomes> {
  const outcomes: Outcomes = new Map();
  for (const wanted of list) {
    const matching = rowsOf(search).where(search.column, wanted.value);
    if (wanted.ignoredId !== null) void matching.whereNot(search.idColumn, wanted.ignoredId);
    try {
      outcomes.set(wanted, (await matching.first()) ? 'found' : 'absent');
    } catch (thrown) {
      if (!isBadValue(thrown)) throw thrown;
      // If it fails without the value too, the fault is in the rule's conditions.
      await rowsOf(search).limit(0);
      outcomes.set(wanted, 'unfit');
    }
  }
  return outcomes;
}

/** Asks about a list in one query. The database compares, so its collations and types decide. */
export async function findTogether(
  search: Search,
  list: readonly Wanted[],
  { from, value = 'sent.column2', ignoredId = 'sent.column3' }: ListTable,
): Promise<Outcomes> {
  if (list.length === 0) return new Map();
  const { db, column, idColumn } = search;
  const matching = rowsOf(search).whereRaw(`?? = ${value}`, [column]);
  if (hasIgnoredIds(list)) {
    void matching.whereRaw(`(sent.column3 IS NULL OR ?? <> ${ignoredId})`, [idColumn]);
  }
  const rows: unknown = await db.select(db.raw('sent.column1')).from(from).whereExists(matching);
  const found = new Set(cellsOf(rows).map(([place]) => Number(place)));
  return new Map(list.map((wanted, place) => [wanted, found.has(place) ? 'found' : 'absent']));
}
