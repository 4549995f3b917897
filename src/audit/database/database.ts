import type { Knex } from 'knex';
import { Connection } from './connection';
import { beforeDeadline, type Deadline } from './deadline';
import { dialectOf, type Dialect, type Row } from './dialects';
import { AuditStoreError, toStoreError } from '../errors';
import type { DriverConnection } from './session';

/** The part of Knex's pool that we use. One that wraps a driver's own pool has only `acquire`. */
interface Pool {
  acquire(): { promise: Promise<DriverConnection>; abort?(): void };
  numPendingAcquires?(): number;
  numPendingCreates?(): number;
}

/** The app's Knex instance, with a deadline on every wait and no driver error let out. */
export class Database {
  readonly dialect: Dialect;

  constructor(readonly knex: Knex) {
    const dialect = dialectOf(knex);
    if (!dialect) throw new AuditStoreError('it is not PostgreSQL, MySQL, MariaDB or SQLite');
    this.dialect = dialect;
  }

  select(sql: string, bindings: readonly Knex.Value[], deadline: Deadline): Promise<Row[]> {
    return this.use(deadline, (connection) => connection.select(sql, bindings, deadline));
  }

  /** Lends the work a connection, if there is one before the deadline. */
  async use<T>(deadline: Deadline, work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await this.#borrow(deadline);
    try {
      return await work(connection);
    } finally {
      connection.giveBack();
    }
  }

  // Knex's own wait for a connection cannot be called off, so an outage would pile them up.
  async #borrow(deadline: Deadline): Promise<Connection> {
    const pool = (this.knex.client as { pool?: Pool }).pool;
    if (!pool) throw new AuditStoreError('its Knex instance is destroyed or has no connection');
    const request = pool.acquire();
    const borrowed = request.promise.then((driver) => new Connection(this, driver));
    try {
      return await beforeDeadline(borrowed, deadline, () => {
        // The pool connects only while more wait than are connecting. Leaving one waiter for each
        // stalled attempt lets the next request try afresh.
        const surplus = (pool.numPendingAcquires?.() ?? 1) - (pool.numPendingCreates?.() ?? 0);
        if (surplus > 0) request.abort?.();
        borrowed.then(
          (late) => {
            late.giveBack();
          },
          () => undefined,
        );
      });
    } catch (error) {
      throw toStoreError(error);
    }
  }
}
