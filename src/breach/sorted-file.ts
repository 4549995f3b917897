import type { FileHandle } from 'node:fs/promises';
import { lookupFailed } from './range';

// Holds the rest of one row and all of the next, many times over.
const WINDOW_BYTES = 1024;

const ROW = /^([0-9A-F]{40}):(\d{1,15})\s*$/i;

// Past the row that the window starts in, and any lines with nothing but a byte-order mark.
const NEXT_LINE = /[\r\n](?:\s|\xef\xbb\xbf)*([^\r\n]*)([\r\n]?)/;

interface Row {
  hash: string;
  count: number;
}

const malformed = (): Error => lookupFailed('the file is not a sorted list of SHA-1 hashes');

/** Bisects a file of `HASH:COUNT` rows: about 35 small reads for tens of gigabytes. */
export async function countInSortedFile(
  file: FileHandle,
  size: number,
  hash: string,
): Promise<number> {
  let [low, high] = [0, size];
  let below: Row | undefined;
  let above: Row | undefined;
  while (low < high) {
    const middle = Math.floor((low + high) / 2);
    const row = await firstRowFrom(file, size, middle);
    if (row?.hash === hash) return row.count;
    // A file in any other order would make every password look clean.
    if (row && ((below && row.hash < below.hash) || (above && row.hash > above.hash))) {
      throw malformed();
    }
    if (row && row.hash < hash) [low, below] = [middle + 1, row];
    else [high, above] = [middle, row ?? above];
  }
  if (!below && !above) throw malformed();
  return 0;
}

/** The first row that starts at or after the offset, or `undefined` past the last. */
async function firstRowFrom(
  file: FileHandle,
  size: number,
  offset: number,
): Promise<Row | undefined> {
  const start = Math.max(0, offset - 1);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(WINDOW_BYTES), 0, WINDOW_BYTES, start);
  const text = (offset === 0 ? '\n' : '') + buffer.toString('latin1', 0, bytesRead);
  const [, line = '', lineEnd] = NEXT_LINE.exec(text) ?? [];
  if (!lineEnd && start + bytesRead < size) throw malformed();
  if (!line) return undefined;
  const [, hash, count] = ROW.exec(line) ?? [];
  if (!hash) throw malformed();
  return { hash: hash.toUpperCase(), count: Number(count) };
}
