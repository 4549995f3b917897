import type { Knex } from 'knex';
import { Deadline } from '../../runtime/deadline';
import { AuditStoreError, ReadOnlyError, TooLateError, toStoreError } from '../errors';
import { Connection } from './connection';
import { dialectOf, GRACE_MS, type Dialect, type Row } from './dialects';
import type { DriverConnection } from './session';

// How long the cancelling of a stuck statement may wait for a connection.
const CANCEL_MS = 5000;

/** The part of Knex's pool that we use. One that wraps a driver's own pool has only `acquire`. */
interface Pool {
  acquire(): { promise: Promise<DriverConnection>; abort?(): void };
  numFree?(): number;
  numUsed?(): number;
  numPendingAcquires?(): number;
  numPendingCreates?(): number;
}

/** The app's Knex instance, with a deadline on every wait and no driver error let out. */
export class Database {
  readonly dialect: Dialect;
  readonly #knex: Knex;

  constructor(knex: Knex) {
    const dialect = dialectOf(knex);
    if (!dialect) throw new AuditStoreError('it is not PostgreSQL, MySQL, MariaDB or SQLite');
    this.dialect = dialect;
    this.#knex = knex;
  }

  async select(sql: string, bindings: readonly Knex.Value[], deadline: Deadline): Promise<Row[]> {
    return this.dialect.rows(await this.run(sql, bindings, deadline));
  }

  /**
   * Runs one statement. A failover can leave the whole pool on a server that is read-only, so a
   * write that is refused for that goes to the next connection, until it has had a new one.
   */
  async run(
    sql: string,
    bindings: readonly Knex.Value[],
    deadline: Deadline,
    onLate?: (result: unknown) => void,
  ): Promise<unknown> {
    const pool = this.#pool();
    for (let old = (pool.numFree?.() ?? 0) + (pool.numUsed?.() ?? 0); ; old--) {
      try {
        return await this.use(deadline, (lent) => lent.run(sql, bindings, deadline, onLate));
      } catch (error) {
        if (!(error instanceof ReadOnlyError) || old === 0) throw error;
      }
    }
  }

  /** Lends the work a connection, if there is one before the deadline. */
  async use<T>(deadline: Deadline, work: (connection: Connection) => Promise<T>): Promise<T> {
    const connection = await this.#borrow(deadline);
    try {
      return await work(connection);
    } catch (error) {
      if (error instanceof ReadOnlyError) connection.discard('its server is read-only');
      throw error;
    } finally {
      void this.#giveBack(connection);
    }
  }

  #pool(): Pool {
    const { pool } = this.#knex.client as { pool?: Pool };
    if (pool) return pool;
    throw new AuditStoreError('its Knex instance is destroyed or has no connection');
  }

  // Knex's own wait for a connection cannot be called off, so an outage would pile them up.
  async #borrow(deadline: Deadline): Promise<Connection> {
    const pool = this.#pool();
    const request = pool.acquire();
    const borrowed = request.promise.then((lent) => new Connection(this.#knex, this.dialect, lent));
    try {
      return await deadline.race(borrowed, () => {
        // The pool opens a connection only if it has more waiters than attempts under way. So each
        // stalled attempt keeps one waiter, and the next request starts an attempt of its own.
        const surplus = (pool.numPendingAcquires?.() ?? 1) - (pool.numPendingCreates?.() ?? 0);
        if (surplus > 0) request.abort?.();
        borrowed.then((late) => late.giveBack()).catch(() => undefined);
        return new TooLateError();
      });
    } catch (error) {
      throw toStoreError(error);
    }
  }

  async #giveBack(connection: Connection): Promise<void> {
    const cancel = await connection.giveBack();
    if (cancel === undefined) return;
    // A server does not notice a closed socket while the statement waits for a lock.
    const other = await this.#borrow(new Deadline(CANCEL_MS)).catch(() => undefined);
    await other?.run(cancel, [], new Deadline(GRACE_MS)).catch(() => undefined);
    await other?.giveBack();
  }
}
