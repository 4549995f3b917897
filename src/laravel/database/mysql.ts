// MySQL and MariaDB read as much of a text as suits the column, so that "1abc" finds the number 1.
// So we ask what kind of column it is, and leave out the values that it cannot hold.
import { bindingsOf, cellsOf, findTogether, hasIgnoredIds } from './search';
import type { Outcomes, Search, Wanted } from './search';

interface Column {
  readonly holds: (value: string) => boolean;
  /** Makes a value from the list's table compare by the column's type or collation. */
  readonly cast: (sql: string) => string;
  /** Given for a column of text. */
  readonly charset?: string;
}

const NUMBER = /^ *[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)? *$/i;
const TIME = /^-?\d{1,3}(?::[0-5]?\d){1,2}(?:\.\d+)?$|^\d{0,3}[0-5]\d[0-5]\d$/;
const DAY_AND_REST = /^(\d{4})[-/.]?(\d\d?)[-/.]?(\d\d?)(.*)$/s;
const TIME_OF_DAY =
  /^(?:[T ](?:[01]?\d|2[0-3])(?::[0-5]?\d){1,2}(?:\.\d+)?(?:Z|[+-]\d\d:\d\d)?|\d{6})?$/;

function isDate(value: string): boolean {
  const [, year, month, day, rest = ''] = DAY_AND_REST.exec(value.trim()) ?? [];
  const date = new Date(Date.UTC(Number(year), Number(month) - 1, Number(day)));
  return date.getUTCMonth() + 1 === Number(month) && TIME_OF_DAY.test(rest);
}

const isNumber = (value: string): boolean => NUMBER.test(value);

const asItIs = (sql: string): string => sql;

/** Columns that hold no text, by the numbers that the protocol gives their types. */
const COLUMNS: readonly [types: unknown[], Column][] = [
  // Integers, decimals and bits. Against a text they would be compared as doubles.
  [
    [0, 1, 2, 3, 8, 9, 16, 246],
    { holds: isNumber, cast: (sql) => `CAST(${sql} AS DECIMAL(65, 30))` },
  ],
  // FLOAT and DOUBLE.
  [[4, 5], { holds: isNumber, cast: asItIs }],
  // TIMESTAMP, DATE and DATETIME.
  [[7, 10, 12], { holds: isDate, cast: (sql) => `CAST(${sql} AS DATETIME(6))` }],
  // TIME.
  [[11], { holds: (value) => TIME.test(value), cast: (sql) => `CAST(${sql} AS TIME(6))` }],
  // YEAR.
  [[13], { holds: (value) => /^\d{4}$/.test(value), cast: (sql) => `CAST(${sql} AS SIGNED)` }],
];

/** Leaves out the values that the column cannot hold. */
export async function findInMysql(search: Search, list: readonly Wanted[]): Promise<Outcomes> {
  const column = await describeColumn(search, search.column);
  const idColumn = hasIgnoredIds(list) ? await describeColumn(search, search.idColumn) : undefined;
  let fitting = list.filter(({ value }) => column.holds(value));
  fitting = await withinCharset(search, fitting, 'value', column.charset);
  fitting = await withinCharset(search, fitting, 'ignoredId', idColumn?.charset);
  // With a row of nulls, even one value stays a table. Alone, it would be rounded to suit an index.
  const rows = [
    'SELECT -1 AS column1, NULL AS column2, NULL AS column3',
    ...fitting.map((_, place) => `SELECT ${place}, ?, ?`),
  ];
  return findTogether(search, fitting, {
    from: search.db.raw(`(${rows.join(' UNION ALL ')}) AS sent`, bindingsOf(fitting)),
    value: column.cast('sent.column2'),
    ignoredId: idColumn?.cast('sent.column3'),
  });
}

async function describeColumn({ db, table }: Search, name: string): Promise<Column> {
  // With MAX there is a row though none is read.
  const described: unknown = await db.raw(
    'SELECT MAX(:name:), CHARSET(MAX(:name:)), COLLATION(MAX(:name:)) FROM :table: WHERE false',
    { name, table },
  );
  const [rows, [field]] = described as [unknown, [{ type?: number }]];
  const [[, charset, collation] = []] = cellsOf(rows);
  return (
    COLUMNS.find(([types]) => types.includes(field.type))?.[1] ?? {
      holds: () => true,
      cast: (sql) => `CONVERT(${sql} USING ${charset}) COLLATE \`${collation}\``,
      charset,
    }
  );
}

/** Leaves out the items whose text would not come back unchanged from this character set. */
async function withinCharset(
  { db }: Search,
  list: Wanted[],
  part: keyof Wanted,
  charset = 'binary',
): Promise<Wanted[]> {
  if (['binary', 'utf8mb4'].includes(charset) || list.length === 0) return list;
  const texts = list.map((wanted) => JSON.stringify(wanted[part]));
  const rows: unknown = await db.select(
    db.raw(`CONVERT(? USING ${charset}) AS converted`, [texts.join('\n')]),
  );
  const converted = cellsOf(rows)[0]?.[0]?.split('\n') ?? [];
  return list.filter((_, place) => converted[place] === texts[place]);
}
