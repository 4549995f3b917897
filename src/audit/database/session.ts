import { isUtf8 } from 'node:buffer';
import { randomBytes } from 'node:crypto';
import type { Knex } from 'knex';
import { isAscii } from '../../core/text';
import type { Dialect } from './dialects';

/** What we touch of a connection from pg, mysql2 or better-sqlite3. */
export interface DriverConnection {
  __knex__disposed?: string;
  threadId?: number;
  clientEncoding?: string;
  connectionParameters?: { query_timeout?: unknown };
  stream?: { destroy?(): void };
  connection?: { stream?: { destroy?(): void } };
  pragma?(statement: string, options?: { simple: boolean }): unknown;
}

/** Sends statements on one connection so that none of the app's settings change what they do. */
export interface Session {
  /** Outside a transaction, a statement is committed by the time that this resolves. */
  send(sql: string, bindings: readonly Knex.Value[], inTransaction: boolean): Promise<unknown>;
  /** The statement with which another connection can stop the one that this is running. */
  readonly cancel?: string;
}

type Send = (sql: string, bindings: readonly Knex.Value[]) => Knex.Raw;

// better-sqlite3 waits for a lock with the event loop blocked, for five seconds by default.
const SQLITE_BLOCK_MS = 5;

// The longest delay that a timer takes.
const NEVER_MS = 2 ** 31 - 1;

// Bits of the status that MySQL sends with an answer.
const IN_TRANSACTION = 1;
const AUTOCOMMIT = 2;

/** Overrides mysql2's options that change the shape of rows. */
export const PLAIN_ROWS = {
  rowsAsArray: false,
  nestTables: false,
  typeCast(_field: unknown, asUsual: () => unknown): unknown {
    const value = asUsual();
    return Buffer.isBuffer(value) ? value.toString(isUtf8(value) ? 'utf8' : 'latin1') : value;
  },
};

// Behind a pooler a connection has no backend of its own, so its statements are found by a tag.
function postgresql(send: Send, driver: DriverConnection): Session {
  const tag = `/* ${randomBytes(8).toString('hex')} */`;
  // pg's own time limit abandons a statement that may yet count, so our deadline takes its place.
  const options = driver.connectionParameters?.query_timeout ? { query_timeout: NEVER_MS } : {};
  return {
    send: async (sql, bindings) =>
      (await send(`${sql} ${tag}`, bindings).options(options)) as unknown,
    cancel: `SELECT pg_cancel_backend(pid) FROM pg_stat_activity
      WHERE state = 'active' AND pid <> pg_backend_pid() AND query LIKE '%${tag}'`,
  };
}

/**
 * Whether to send text in the connection's character set. Released versions stored scopes' names
 * that way, so sending UTF-8 would miss their counts.
 */
function hasOwnSpelling(text: string, { clientEncoding = 'utf8' }: DriverConnection): boolean {
  if (clientEncoding === 'utf8' || isAscii(text)) return false;
  // One byte cannot hold these characters, and different scopes would share their counts.
  return !(['latin1', 'binary'].includes(clientEncoding) && /[\u0100-\uffff]/.test(text));
}

function mysql(send: Send, driver: DriverConnection): Session {
  // Each answer but a set of rows says whether the session commits by itself.
  let autocommits = false;
  async function sendAndLearn(sql: string, bindings: readonly Knex.Value[]): Promise<unknown> {
    const result = (await send(sql, bindings).options(PLAIN_ROWS)) as [{ serverStatus?: number }];
    const status = result[0].serverStatus;
    if (status !== undefined) autocommits = (status & (AUTOCOMMIT | IN_TRANSACTION)) === AUTOCOMMIT;
    return result;
  }
  // Bytes are sent in hex, which no character set and no `sql_mode` reads differently.
  const toBytes = (value: Knex.Value): Knex.Value =>
    typeof value === 'string' && !/^\w+$/.test(value) && !hasOwnSpelling(value, driver)
      ? Buffer.from(value)
      : value;

  return {
    async send(sql, bindings, inTransaction) {
      try {
        return await sendAndLearn(sql, bindings.map(toBytes));
      } finally {
        // Even a read or a failure would leave a transaction open, with its snapshot and locks.
        if (!autocommits && !inTransaction) await sendAndLearn('COMMIT AND NO CHAIN', []);
      }
    },
    cancel: `KILL QUERY ${Number(driver.threadId)}`,
  };
}

function sqlite3(send: Send, driver: DriverConnection): Session {
  return {
    async send(sql, bindings) {
      const appsOwnWait = driver.pragma?.('busy_timeout', { simple: true });
      driver.pragma?.(`busy_timeout = ${SQLITE_BLOCK_MS}`);
      try {
        return (await send(sql, bindings)) as unknown;
      } finally {
        driver.pragma?.(`busy_timeout = ${Number(appsOwnWait)}`);
      }
    },
  };
}

const sessions = new WeakMap<DriverConnection, Session>();

export function sessionOf(knex: Knex, { name }: Dialect, driver: DriverConnection): Session {
  let session = sessions.get(driver);
  if (!session) {
    // The app's `postProcessResponse` hook is for its own queries, and might reshape ours.
    const client = Object.create(knex.client as Knex.Client) as Knex.Client;
    client.postProcessResponse = (result: unknown) => result;
    const send: Send = (sql, bindings) =>
      (client.raw(sql, bindings) as Knex.Raw).connection(driver);
    sessions.set(driver, (session = { postgresql, mysql, sqlite3 }[name](send, driver)));
  }
  return session;
}
