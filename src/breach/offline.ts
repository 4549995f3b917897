import { statSync } from 'node:fs';
import { open, type FileHandle } from 'node:fs/promises';
import { join } from 'node:path';
import { UnavailableError } from '../core/errors';
import { systemReason, unreadable } from '../files/decoder';
import { countInRange, lookupFailed, MAX_RANGE_BYTES, parseRange, PREFIX_LENGTH } from './range';
import type { BreachSource } from './range';
import { countInSortedFile } from './sorted-file';

/** Either layout of the official downloader: a folder of ranges, or one sorted file. */
export function offlineSource(path: string, timeoutMs: number): BreachSource {
  let isFolder: boolean;
  try {
    isFolder = statSync(path).isDirectory();
  } catch (error) {
    throw unreadable(path, systemReason(error));
  }

  const count = (hash: string): Promise<number> =>
    isFolder
      ? withFile(join(path, `${hash.slice(0, PREFIX_LENGTH)}.txt`), async (file, size) => {
          if (size > MAX_RANGE_BYTES) throw lookupFailed('a range file is too large');
          return countInRange(parseRange(await file.readFile('utf8')), hash);
        })
      : withFile(path, (file, size) => countInSortedFile(file, size, hash));

  return (hash) =>
    new Promise((resolve, reject) => {
      const timer = setTimeout(() => {
        reject(lookupFailed('it did not end in time'));
      }, timeoutMs);
      void count(hash)
        .then(resolve, reject)
        .then(() => {
          clearTimeout(timer);
        });
    });
}

// Opened for each lookup, so that a new download can take the old one's place.
async function withFile(
  path: string,
  read: (file: FileHandle, size: number) => Promise<number>,
): Promise<number> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    return await read(file, (await file.stat()).size);
  } catch (error) {
    // The system's message names the file, which in a folder is a part of the hash.
    throw error instanceof UnavailableError
      ? error
      : lookupFailed(`a file of the local copy was not read, as ${systemReason(error)}`);
  } finally {
    await file?.close();
  }
}
