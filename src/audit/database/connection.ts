import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { driverCode } from '../../core/errors';
import { toStoreError } from '../errors';
import { beforeDeadline, deadlineIn, timeLeft, TooLateError, type Deadline } from './deadline';
import type { Dialect, Row } from './dialects';
import { sessionOf, type DriverConnection, type Session } from './session';

// An overdue statement gets this long to end before its connection is taken for dead.
const GRACE_MS = 1000;
const CANCEL_MS = 5000;
const MAX_RETRY_PAUSE_MS = 20;

/** What a connection needs of the pool that lent it. */
export interface Lender {
  readonly knex: Knex;
  readonly dialect: Dialect;
  use<T>(deadline: Deadline, work: (connection: Connection) => Promise<T>): Promise<T>;
}

/** A connection on loan from the pool. */
export class Connection {
  readonly dialect: Dialect;
  readonly #database: Lender;
  readonly #driver: DriverConnection;
  readonly #session: Session;
  #overdue: Promise<void> | undefined;
  #inTransaction = false;
  #isCancelling = false;

  constructor(database: Lender, driver: DriverConnection) {
    this.dialect = database.dialect;
    this.#database = database;
    this.#driver = driver;
    this.#session = sessionOf(database.knex, database.dialect, driver);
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
      if (this.#overdue || timeLeft(deadline) <= 0) throw new TooLateError();
      const statement = this.#session.send(sql, bindings, this.#inTransaction);
      try {
        return await beforeDeadline(statement, deadline, () => {
          this.#overdue = this.#seeOut(statement, onLate);
        });
      } catch (error) {
        const pause = Math.random() * MAX_RETRY_PAUSE_MS;
        if (!this.#canRetry(error) || pause >= timeLeft(deadline)) throw toStoreError(error);
        await sleep(pause);
      }
    }
  }

  async transaction<T>(statementMs: number, work: () => Promise<T>): Promise<T> {
    this.#inTransaction = true;
    try {
      await this.run('BEGIN', [], deadlineIn(statementMs));
      const result = await work();
      await this.run('COMMIT', [], deadlineIn(statementMs));
      return result;
    } catch (error) {
      await this.run('ROLLBACK', [], deadlineIn(GRACE_MS)).catch(() => {
        this.#discard();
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
      const knex = this.#database.knex.withUserParams({});
      return await knex.transaction(work, { connection: this.#driver });
    } finally {
      this.#inTransaction = false;
    }
  }

  giveBack(): void {
    const client = this.#database.knex.client as Knex.Client;
    // `knex.destroy()` waits for its loans, so the pool is still there.
    const release = (): void => void client.releaseConnection(this.#driver);
    if (this.#overdue) void this.#overdue.then(release);
    else release();
  }

  // A server that undoes a statement undoes its whole transaction; SQLite does not.
  #canRetry(error: unknown): boolean {
    const { name, undone } = this.dialect;
    return undone.test(driverCode(error)) && (!this.#inTransaction || name === 'sqlite3');
  }

  async #seeOut(statement: Promise<unknown>, onLate?: (result: unknown) => void): Promise<void> {
    const ended = statement.then(onLate, () => undefined);
    await beforeDeadline(ended, deadlineIn(GRACE_MS), () => {
      this.#discard();
      this.#cancelOnServer();
    }).catch(() => undefined);
  }

  #discard(): void {
    const driver = this.#driver;
    driver.__knex__disposed = 'a statement on the audit store did not end in time';
    (driver.connection?.stream ?? driver.stream)?.destroy?.();
  }

  // A server does not notice a closed socket while the statement waits for a lock.
  #cancelOnServer(): void {
    const { cancel } = this.#session;
    if (!cancel || this.#isCancelling) return;
    const deadline = deadlineIn(CANCEL_MS);
    this.#database
      .use(deadline, (other) => {
        other.#isCancelling = true;
        return other.run(cancel, [], deadlineIn(GRACE_MS));
      })
      .catch(() => undefined);
  }
}
