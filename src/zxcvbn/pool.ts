import { Deadline } from '../runtime/deadline';
import type { Score, Task, WorkerSetup } from './protocol';
import { tooLate, unavailable, Workers } from './workers';

export interface PoolLimits {
  workers: number;
  maxQueue: number;
  timeoutMs: number;
}

// The usual time of a score is an average over about this many.
const AVERAGED_SCORES = 10;

/**
 * The queue in front of the workers, which start on first use. Under overload a worker's time must
 * not go to checks that will be late anyway, so those are refused, if possible as they arrive.
 */
export class ScoringPool {
  readonly #setup: WorkerSetup;
  readonly #limits: PoolLimits;
  /** Each check that waits, oldest first, as the function that gives it its turn. */
  readonly #queue = new Set<() => void>();
  readonly #underWay = new Set<Promise<unknown>>();
  #workers: Workers | undefined;
  #busyWorkers = 0;
  #usualMs = 0;
  #scores = 0;

  constructor(setup: WorkerSetup, limits: PoolLimits) {
    this.#setup = setup;
    this.#limits = limits;
  }

  async score(task: Task): Promise<Score> {
    const { workers, maxQueue, timeoutMs } = this.#limits;
    const mustWait = this.#busyWorkers >= workers;
    // Half of the time is kept in hand, as some passwords take far longer than others.
    const isTooLong = (this.#queue.size / workers) * this.#usualMs > timeoutMs / 2;
    if (mustWait && (this.#queue.size >= maxQueue || isTooLong)) {
      throw unavailable('its queue is full');
    }

    const threads = (this.#workers ??= new Workers(this.#setup, workers, timeoutMs));
    const deadline = new Deadline(timeoutMs);
    let takeTurn: () => void;
    const scored = new Promise<Score>((resolve, reject) => {
      takeTurn = () => {
        if (mustWait && deadline.msLeft < this.#usualMs) reject(tooLate());
        else this.#run(threads, task).then(resolve, reject);
      };
      this.#queue.add(takeTurn);
    });
    const answer = deadline.race(scored, () => {
      this.#queue.delete(takeTurn);
      return tooLate();
    });
    this.#giveTurns();
    this.#underWay.add(answer);
    return answer.finally(() => this.#underWay.delete(answer));
  }

  /** Stops the workers once their checks have ended. A policy that shares the rule starts new ones. */
  async close(): Promise<void> {
    const workers = this.#workers;
    this.#workers = undefined;
    await Promise.allSettled(this.#underWay);
    await workers?.destroy();
  }

  #giveTurns(): void {
    for (const takeTurn of this.#queue) {
      if (this.#busyWorkers >= this.#limits.workers) return;
      this.#queue.delete(takeTurn);
      takeTurn();
    }
  }

  async #run(workers: Workers, task: Task): Promise<Score> {
    this.#busyWorkers++;
    try {
      const reply = await workers.run(task);
      if ('fault' in reply) throw unavailable(reply.fault);
      // The first score, on cold code, is slow. So the average starts as if one of 0 had come before.
      this.#usualMs += (reply.ms - this.#usualMs) / Math.min(++this.#scores + 1, AVERAGED_SCORES);
      return reply;
    } finally {
      this.#busyWorkers--;
      this.#giveTurns();
    }
  }
}
