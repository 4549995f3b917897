import { setTimeout as sleep } from 'node:timers/promises';
import type { Knex } from 'knex';
import { beforeDeadline, deadlineIn, timeLeft, tooLate, type Deadline } from './deadline';
import type { Dialect, Row } from './dialects';
import { driverCode, toStoreError } from '../errors';

/** What we touch of a connection from pg, mysql2 or better-sqlite3. */
export interface DriverConnection {
  __knex__disposed?: string;
  processID?: number;
  threadId?: number;
  stream?: { destroy?(): void };
  connection?: { stream?: { destroy?(): void } };
  pragma?(statement: string, options?: { simple: boolean }): unknown;
}

// An overdue statement gets this long to end before its connection is taken for dead.
const GRACE_MS = 1000;
const CANCEL_MS = 5000;
const MAX_RETRY_PAUSE_MS = 20;

// better-sqlite3 waits for a lock with the event loop blocked, for five seconds by default.
const SQLITE_BLOCK_MS = 5;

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
  #overdue: Promise<void> | undefined;
  #inTransaction = false;
  #isCancelling = false;

  constructor(database: Lender, driver: DriverConnection) {
    this.dialect = database.dialect;
    this.#database = database;
    this.#driver = driver;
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
      if (this.#overdue || timeLeft(deadline) <= 0) throw tooLate();
      const statement = this.#send(sql, bindings);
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
      // SQLite cannot wait for the write lock once a transaction has read.
      const begin = this.dialect.name === 'sqlite3' ? 'BEGIN IMMEDIATE' : 'BEGIN';
      await this.run(begin, [], deadlineIn(statementMs));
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
  knexTransaction<T>(work: (transaction: Knex.Transaction) => Promise<T>): Promise<T> {
    // A copy, as Knex's migrator switches off the hooks of the instance that it is given.
    return this.#database.knex.withUserParams({}).transaction(work, { connection: this.#driver });
  }

  giveBack(): void {
    const client = this.#database.knex.client as Knex.Client;
    // `knex.destroy()` waits for its loans, so the pool is still there.
    const release = (): void => void client.releaseConnection(this.#driver);
    if (this.#overdue) void this.#overdue.then(release);
    else release();
  }

  async #send(sql: string, bindings: readonly Knex.Value[]): Promise<unknown> {
    const driver = this.#driver;
    const appsOwnWait = driver.pragma?.('busy_timeout', { simple: true });
    driver.pragma?.(`busy_timeout = ${SQLITE_BLOCK_MS}`);
    try {
      return await this.#database.knex
        .raw(sql, bindings)
        .options(this.dialect.queryOptions)
        .connection(driver);
    } finally {
      driver.pragma?.(`busy_timeout = ${Number(appsOwnWait)}`);
    }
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
    const { cancel } = this.dialect;
    const id = this.#driver.processID ?? this.#driver.threadId;
    if (!cancel || id === undefined || this.#isCancelling) return;
    const deadline = deadlineIn(CANCEL_MS);
    this.#database
      .use(deadline, (other) => {
        other.#isCancelling = true;
        return other.run(cancel, [id], deadlineIn(GRACE_MS));
      })
      .catch(() => undefined);
  }
}
