import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from './database';
import { deadlineIn } from './deadline';
import { USAGE, type Row } from './dialects';

const PAGE_ROWS = 5000;

// A page may pass over millions of rows to fill up, and no request waits for it.
const PAGE_MS = 30_000;

export interface Scan {
  scope: string;
  minCount: number;
  /** Each row has its `topology`. A sorted scan also gives its `count`. */
  sorted: boolean;
  /** Returns or resolves to `false` to stop. */
  onPage: (rows: Row[]) => boolean | Promise<boolean>;
}

/** Reads a scope a page at a time, so that neither memory nor the event loop feels its size. */
export function scanUsage(database: Database, scan: Scan): Promise<void> {
  const select = `SELECT topology${scan.sorted ? ', count' : ''} FROM ${USAGE}
    WHERE scope = ? AND count >= ?`;
  return (database.dialect.name === 'postgresql' ? byCursor : byKey)(database, select, scan);
}

// PostgreSQL keeps rows in a heap, so following its index would jump all over the disk.
function byCursor(database: Database, select: string, scan: Scan): Promise<void> {
  return database.use(deadlineIn(PAGE_MS), (connection) =>
    connection.transaction(PAGE_MS, async () => {
      const declare = `DECLARE password_topology_scan NO SCROLL CURSOR FOR ${select}
        ${scan.sorted ? 'ORDER BY topology' : ''}`;
      await connection.run(declare, [scan.scope, scan.minCount], deadlineIn(PAGE_MS));
      for (;;) {
        const fetch = `FETCH ${PAGE_ROWS} FROM password_topology_scan`;
        const rows = await connection.select(fetch, [], deadlineIn(PAGE_MS));
        if (!(await scan.onPage(rows)) || rows.length < PAGE_ROWS) return;
      }
    }),
  );
}

// The others keep rows in key order, and are free for claims between pages.
async function byKey(database: Database, select: string, scan: Scan): Promise<void> {
  const sql = `${select} AND topology > ? ORDER BY topology LIMIT ${PAGE_ROWS}`;
  for (let after = ''; ;) {
    const bindings = [scan.scope, scan.minCount, after];
    const rows = await database.select(sql, bindings, deadlineIn(PAGE_MS));
    if (!(await scan.onPage(rows)) || rows.length < PAGE_ROWS) return;
    after = String(rows.at(-1)?.topology);
    // SQLite answers without ever yielding to the event loop.
    await nextTurn();
  }
}
