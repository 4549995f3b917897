import { performance } from 'node:perf_hooks';
import { AuditStoreError } from '../errors';

const MAX_TRIES = 5;

/** A moment on the `performance.now()` clock. */
export type Deadline = number;

export const deadlineIn = (ms: number): Deadline => performance.now() + ms;

export const timeLeft = (deadline: Deadline): number => deadline - performance.now();

export class TooLateError extends AuditStoreError {
  constructor() {
    super('it did not answer in time');
  }
}

/** Settles as the work does, unless the deadline comes first. Then `onOverdue` inherits the work. */
export function beforeDeadline<T>(
  work: Promise<T>,
  deadline: Deadline,
  onOverdue?: () => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    let isSettled = false;
    const giveUp = (): void => {
      if (isSettled) return;
      onOverdue?.();
      reject(new TooLateError());
    };
    const timer = setTimeout(
      // Timers run before sockets are read, and the answer may have come while the loop was busy.
      () => setImmediate(giveUp),
      // Node keeps a list for each distinct delay, so whole milliseconds are cheaper.
      Math.max(1, Math.ceil(timeLeft(deadline))),
    );
    void work.then(resolve, reject).then(() => {
      isSettled = true;
      clearTimeout(timer);
    });
  });
}

/**
 * For work that is safe to repeat. If this process was busy for much of the time allowed, as one
 * is while it boots, a missed deadline says nothing of the store, and the work gets another.
 */
export async function despiteBusyLoop<T>(
  ms: number,
  work: (deadline: Deadline) => Promise<T>,
): Promise<T> {
  for (let tries = 1; ; tries++) {
    const [deadline, idleBefore] = [deadlineIn(ms), performance.nodeTiming.idleTime];
    try {
      return await work(deadline);
    } catch (error) {
      const wasBusy = performance.nodeTiming.idleTime - idleBefore < 0.8 * ms;
      if (!(error instanceof TooLateError && wasBusy) || tries === MAX_TRIES) throw error;
    }
  }
}
