// The downloader's second layout: a folder with one file for each range, 00000.txt to FFFFF.txt.
import { existsSync, opendirSync, readFileSync, statSync } from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { rowsAreMissing } from './gaps';
import { countInRange, lookupFailed, MAX_RANGE_BYTES, parseRange, PREFIX_LENGTH } from './range';

const RANGE_FILE = /^[0-9A-F]{5}\.txt$/;

const MALFORMED = 'a file in the folder is not a range of SHA-1 hashes';

export const rangeFile = (folder: string, hash: string): string =>
  join(folder, `${hash.slice(0, PREFIX_LENGTH)}.txt`);

export async function countInRangeFile(
  file: FileHandle,
  size: number,
  hash: string,
): Promise<number> {
  if (size > MAX_RANGE_BYTES) throw lookupFailed('a range file is too large');
  const range = parseRange(await file.readFile('utf8'));
  if (range === undefined) throw lookupFailed(MALFORMED);

  const count = countInRange(range, hash);
  const rows = range.split('\n');
  const last = rows.at(-1) ?? '';
  const isPastEnd = count === 0 && hash.slice(PREFIX_LENGTH) > last;
  if (isPastEnd && rowsAreMissing(last, undefined, rows.length)) {
    throw lookupFailed('a range file stops short, as when a download has not finished');
  }
  return count;
}

/** What is wrong with the folder, as far as a look at its ends shows. */
export function findFolderProblem(folder: string): string | undefined {
  const sample = anyRangeFile(folder);
  if (sample === undefined) return 'the folder has no range files, such as 00000.txt';
  if (statSync(sample).size > MAX_RANGE_BYTES) return MALFORMED;
  if (parseRange(readFileSync(sample, 'utf8')) === undefined) return MALFORMED;
  // The downloader works in order.
  return existsSync(rangeFile(folder, '00000')) && !existsSync(rangeFile(folder, 'FFFFF'))
    ? 'the folder has no FFFFF.txt, as when a download has not finished'
    : undefined;
}

// Entry by entry, since a whole copy has a million.
function anyRangeFile(folder: string): string | undefined {
  const entries = opendirSync(folder);
  try {
    for (let entry; (entry = entries.readSync());) {
      if (RANGE_FILE.test(entry.name)) return join(folder, entry.name);
    }
    return undefined;
  } finally {
    entries.closeSync();
  }
}
