import { performance } from 'node:perf_hooks';

// A wait is timed in this many steps, so the other side gets as many turns of a busy event loop.
const STEPS = 20;

/**
 * A time limit on the other side: a database, a service or a worker. While our own event loop is
 * blocked, nothing is sent and no answer is read, so a step that ends late counts as on time.
 * Several waits may share one deadline.
 */
export class Deadline {
  readonly #stepMs: number;
  #endsAt: number;

  constructor(ms: number) {
    this.#stepMs = ms / STEPS;
    this.#endsAt = performance.now() + ms;
  }

  /** Zero or less once the deadline has passed. */
  get msLeft(): number {
    return this.#endsAt - performance.now();
  }

  /**
   * Settles as the work does, unless the deadline comes first. Then it calls `giveUp`, which may
   * stop the work, and rejects with the error that it returns.
   */
  race<T>(work: PromiseLike<T>, giveUp: () => Error): Promise<T> {
    return new Promise((resolve, reject) => {
      let timer: NodeJS.Timeout;
      let lastLook: NodeJS.Immediate | undefined;
      let msLeftAfterStep: number;

      const startStep = (): void => {
        const { msLeft } = this;
        const ms = Math.max(1, Math.ceil(Math.min(msLeft, this.#stepMs)));
        msLeftAfterStep = msLeft - ms;
        timer = setTimeout(endStep, ms);
      };
      const endStep = (): void => {
        this.#leaveAtLeast(msLeftAfterStep);
        if (this.msLeft > 0) startStep();
        // Timers run before sockets are read, and the answer may be waiting in one.
        else lastLook = setImmediate(fail);
      };
      const fail = (): void => {
        reject(giveUp());
      };
      const stop = (): void => {
        clearTimeout(timer);
        clearImmediate(lastLook);
        this.#leaveAtLeast(msLeftAfterStep);
      };

      startStep();
      work.then(stop, stop);
      work.then(resolve, reject);
    });
  }

  #leaveAtLeast(ms: number): void {
    this.#endsAt = Math.max(this.#endsAt, performance.now() + ms);
  }
}
