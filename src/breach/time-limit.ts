import { lookupFailed } from './range';

/** Fails a lookup that takes too long, whether or not it heeds the signal. */
export async function withTimeLimit<T>(
  timeoutMs: number,
  lookUp: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const stop = new AbortController();
  let timer: NodeJS.Timeout | undefined;
  const overdue = new Promise<never>((_, reject) => {
    timer = setTimeout(() => {
      reject(lookupFailed('it did not end in time'));
    }, timeoutMs);
  });
  try {
    return await Promise.race([lookUp(stop.signal), overdue]);
  } finally {
    clearTimeout(timer);
    // This also frees the socket of an answer that was not read to its end.
    stop.abort();
  }
}
