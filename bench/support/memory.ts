import { setTimeout as sleep } from 'node:timers/promises';

export async function megabytesInUse(): Promise<number> {
  // Buffers are freed a little after the collection that finds them.
  for (let pass = 0; pass < 3; pass++) await sleep(50).then(() => gc?.());
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return (heapUsed + arrayBuffers) / 1e6;
}
