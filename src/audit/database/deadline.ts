import { AuditStoreError } from '../errors';

/** A moment on the `performance.now()` clock. */
export type Deadline = number;

export const deadlineIn = (ms: number): Deadline => performance.now() + ms;

export const timeLeft = (deadline: Deadline): number => deadline - performance.now();

export const tooLate = (): AuditStoreError => new AuditStoreError('it did not answer in time');

/** Settles as the work does, unless the deadline comes first. Then `onOverdue` inherits the work. */
export function beforeDeadline<T>(
  work: Promise<T>,
  deadline: Deadline,
  onOverdue?: () => void,
): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(
      () => {
        onOverdue?.();
        reject(tooLate());
      },
      // Node keeps a list for each distinct delay, so whole milliseconds are cheaper.
      Math.max(1, Math.ceil(timeLeft(deadline))),
    );
    void work.then(resolve, reject).then(() => {
      clearTimeout(timer);
    });
  });
}
