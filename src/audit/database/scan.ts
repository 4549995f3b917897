import { setImmediate as nextTurn } from 'node:timers/promises';
import { Deadline } from '../../runtime/deadline';
import type { Connection } from './connection';
import { Database } from './database';
import { USAGE, type Row } from './dialects';

const PAGE_ROWS = 5000;

// A page may pass over millions of rows to fill up, and no request waits for it.
const PAGE_MS = 30_000;

export interface Scan {
  scope: string;
  minCount: number;
  /** Whether the rows must come in the order of their keys. */
  sorted?: boolean;
  /** Ends the scan after the page under way. */
  signal?: AbortSignal;
  onPage: (rows: { key: string; count: number }[]) => unknown;
}

/**
 * Reads a scope a page at a time, so that neither memory nor the event loop feels its size. A
 * connection that is given must be in a transaction.
 */
export function scanUsage(source: Database | Connection, scan: Scan): Promise<void> {
  if (source.dialect.name !== 'postgresql') return byKey(source, scan);
  if (!(source instanceof Database)) return byCursor(source, scan);
  return source.use(new Deadline(PAGE_MS), (connection) =>
    connection.transaction(PAGE_MS, () => byCursor(connection, scan)),
  );
}

const SELECT = `SELECT topology, count FROM ${USAGE} WHERE scope = ? AND count >= ?`;

// PostgreSQL keeps rows in a heap, so following its index would jump all over the disk.
async function byCursor(connection: Connection, scan: Scan): Promise<void> {
  const declare = `DECLARE password_topology_scan NO SCROLL CURSOR FOR ${SELECT}
    ${scan.sorted ? 'ORDER BY topology' : ''}`;
  const fetch = `FETCH ${PAGE_ROWS} FROM password_topology_scan`;
  await connection.run(declare, [scan.scope, scan.minCount], new Deadline(PAGE_MS));
  for (;;) {
    const rows = await connection.select(fetch, [], new Deadline(PAGE_MS));
    if (!(await deliver(rows, scan))) return;
  }
}

// The others keep rows in key order, and are free for claims between pages.
async function byKey(source: Database | Connection, scan: Scan): Promise<void> {
  const sql = `${SELECT} AND topology > ? ORDER BY topology LIMIT ${PAGE_ROWS}`;
  for (let after = ''; ;) {
    const rows = await source.select(
      sql,
      [scan.scope, scan.minCount, after],
      new Deadline(PAGE_MS),
    );
    if (!(await deliver(rows, scan))) return;
    after = String(rows.at(-1)?.topology);
    // SQLite answers without ever yielding to the event loop.
    await nextTurn();
  }
}

/** Hands over a page, and resolves to whether the scan goes on. */
async function deliver(rows: Row[], { onPage, signal }: Scan): Promise<boolean> {
  await onPage(rows.map((row) => ({ key: String(row.topology), count: Number(row.count) })));
  return rows.length === PAGE_ROWS && !signal?.aborted;
}
