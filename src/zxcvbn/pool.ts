import type { Piscina } from 'piscina';
import { UnavailableError } from '../core/errors';
import { ownRequire } from '../runtime/optional-modules';
import type { Reply, Score, Task, WorkerSetup } from './protocol';

export interface PoolLimits {
  workers: number;
  maxQueue: number;
  timeoutMs: number;
}

// A worker beyond the first gives its memory back after this long without work.
const IDLE_MS = 60_000;

const unavailable = (reason: string): UnavailableError =>
  new UnavailableError('ERR_STRENGTH_UNAVAILABLE', `The strength check failed: ${reason}.`);

/** Worker threads that start on first use. Idle ones do not keep the process alive. */
export class ScoringPool {
  readonly #setup: WorkerSetup;
  readonly #limits: PoolLimits;
  readonly #underWay = new Set<Promise<unknown>>();
  #piscina: Piscina<Task, Reply> | undefined;

  constructor(setup: WorkerSetup, limits: PoolLimits) {
    this.#setup = setup;
    this.#limits = limits;
  }

  async score(task: Task): Promise<Score> {
    const { workers, maxQueue, timeoutMs } = this.#limits;
    if (this.#underWay.size >= workers + maxQueue) throw unavailable('its queue is full');

    this.#piscina ??= this.#start();
    // Aborting also ends the worker, so a matcher that never returns cannot hold it.
    const signal = AbortSignal.timeout(timeoutMs);
    const running = this.#piscina.run(task, { signal });
    this.#underWay.add(running);
    let reply: Reply;
    try {
      reply = await running;
    } catch {
      throw unavailable(signal.aborted ? 'it did not end in time' : 'its worker died');
    } finally {
      this.#underWay.delete(running);
    }
    if ('fault' in reply) throw unavailable(reply.fault);
    return reply;
  }

  /** Stops the workers once their checks have ended. A policy that shares the rule starts new ones. */
  async close(): Promise<void> {
    const piscina = this.#piscina;
    this.#piscina = undefined;
    await Promise.allSettled(this.#underWay);
    await piscina?.destroy();
  }

  #start(): Piscina<Task, Reply> {
    const { Piscina: Pool } = ownRequire()('piscina') as { Piscina: typeof Piscina };
    const piscina = new Pool<Task, Reply>({
      filename: ownRequire().resolve('#strength-worker'),
      workerData: this.#setup,
      minThreads: 1,
      maxThreads: this.#limits.workers,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      // Some of the app's flags, such as --input-type, stop a worker from starting.
      execArgv: [],
    });
    // A worker that dies while idle is replaced, and there is nobody to tell.
    return piscina.on('error', () => undefined);
  }
}
