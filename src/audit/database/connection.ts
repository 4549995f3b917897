import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { driverCode } from '../../core/errors';
import { Deadline } from '../../runtime/deadline';
import { TooLateError, toStoreError } from '../errors';
import { GRACE_MS, type Dialect, type Row } from './dialects';
import { sessionOf, type DriverConnection, type Session } from './session';

const MAX_RETRY_PAUSE_MS = 20;

/** A connection on loan from the pool. */
export class Connection {
  readonly dialect: Dialect;
  readonly #knex: Knex;
  readonly #driver: DriverConnection;
  readonly #session: Session;
  /** Set when a statement misses its deadline. It resolves to whether that one ended in its grace. */
  #overdue: Promise<boolean> | undefined;
  #inTransaction = false;

  constructor(knex: Knex, dialect: Dialect, driver: DriverConnection) {
    this.dialect = dialect;
    this.#knex = knex;
    this.#driver = driver;
    this.#session = sessionOf(knex, dialect, driver);
  }

  async select(sql: string, bindings: readonly Knex.Value[], deadline: Deadline): Promise<Row[]> {
    return this.dialect.rows(await this.run(sql, bindings, deadline));
  }

  /** Runs a statement, again if it was undone. `onLate` gets a result that missed the deadline. */
  async run(
    sql: string,
    bindings: readonly Knex.Value[],
    deadline: Deadline,
    onLate?: (result: unknown) => void,
  ): Promise<unknown> {
    for (;;) {
      if (this.#overdue || deadline.msLeft <= 0) throw new TooLateError();
      const statement = this.#session.send(sql, bindings, this.#inTransaction);
      try {
        return await deadline.race(statement, () => {
          this.#overdue = endsInGrace(statement.then(onLate));
          return new TooLateError();
        });
      } catch (error) {
        const pause = Math.random() * MAX_RETRY_PAUSE_MS;
        if (!this.#canRetry(error) || pause >= deadline.msLeft) throw toStoreError(error);
        await sleep(pause);
      }
    }
  }

  /** Commits the work, or rolls it back if it throws. `begin` are the statements that start it. */
  async transaction<T>(
    statementMs: number,
    work: () => Promise<T>,
    begin = [this.dialect.begin],
  ): Promise<T> {
    this.#inTransaction = true;
    try {
      for (const sql of begin) await this.run(sql, [], new Deadline(statementMs));
      const result = await work();
      await this.run('COMMIT', [], new Deadline(statementMs));
      return result;
    } catch (error) {
      await this.run('ROLLBACK', [], new Deadline(GRACE_MS)).catch(() => {
        this.discard('a transaction on the audit store could not be rolled back');
      });
      throw error;
    } finally {
      this.#inTransaction = false;
    }
  }

  /** A transaction of Knex's own on this connection, for work that only Knex can do. */
  async knexTransaction<T>(work: (transaction: Knex.Transaction) => Promise<T>): Promise<T> {
    this.#inTransaction = true;
    try {
      // A copy, as Knex's migrator switches off the hooks of the instance that it is given.
      return await this.#knex.withUserParams({}).transaction(work, { connection: this.#driver });
    } finally {
      this.#inTransaction = false;
    }
  }

  /** Closes the connection, so that the pool makes a new one in its place. */
  discard(reason: string): void {
    const driver = this.#driver;
    // Knex has no public way to do this. Its pool drops a connection that has this key.
    driver.__knex__disposed = reason;
    (driver.connection?.stream ?? driver.stream)?.destroy?.();
  }

  /**
   * Returns the connection to the pool. If a statement is stuck on it, it is discarded, and this
   * resolves to the SQL with which another connection can cancel that statement.
   */
  async giveBack(): Promise<string | undefined> {
    const isStuck = this.#overdue !== undefined && !(await this.#overdue);
    if (isStuck) this.discard('a statement on the audit store did not end in time');
    // `knex.destroy()` waits for its loans, so the pool is still there.
    void (this.#knex.client as Knex.Client).releaseConnection(this.#driver);
    return isStuck ? this.#session.cancel : undefined;
  }

  // A server that undoes a statement undoes its whole transaction; SQLite does not.
  #canRetry(error: unknown): boolean {
    const { name, undone } = this.dialect;
    return undone.test(driverCode(error)) && (!this.#inTransaction || name === 'sqlite3');
  }
}

function endsInGrace(statement: Promise<unknown>): Promise<boolean> {
  const ended = Promise.allSettled([statement]).then(() => true);
  return new Deadline(GRACE_MS).race(ended, () => new TooLateError()).catch(() => false);
}
