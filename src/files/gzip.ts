import { pipeline } from 'node:stream';
import { createGunzip, gunzipSync } from 'node:zlib';

/** A small file can unpack to any size, and this much is held in memory at once. */
const MAX_UNPACKED_BYTES = 256 * 1024 * 1024;

// By content, as a file may have any name, and standard input has none.
const isGzipped = (start: Buffer): boolean => start[0] === 0x1f && start[1] === 0x8b;

/** The bytes as they are, or unpacked if they are gzipped. */
export const unpack = (bytes: Buffer): Buffer =>
  isGzipped(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_UNPACKED_BYTES }) : bytes;

/** `unpack` for a stream, of any size. */
export async function* unpackStream(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const chunks = source[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < 2) {
    const next = await chunks.next();
    if (next.done) break;
    start = Buffer.concat([start, next.value]);
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield start;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  // An error in either part comes out of the iteration.
  yield* isGzipped(start)
    ? pipeline(whole, createGunzip({ chunkSize: 65_536 }), () => undefined)
    : whole();
}
