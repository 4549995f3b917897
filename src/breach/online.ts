import { LRUCache } from 'lru-cache';
import { UnavailableError } from '../core/errors';
import { countInRange, lookupFailed, MAX_RANGE_BYTES, parseRange, PREFIX_LENGTH } from './range';
import type { BreachSource } from './range';

const CACHE_BYTES = 16 * 1024 * 1024;
const CACHE_RANGES = 1000;
const CACHE_MS = 24 * 60 * 60 * 1000;

/** The range API. Only the first five characters of the hash leave the process. */
export function onlineSource(endpoint: string, timeoutMs: number): BreachSource {
  const base = endpoint.replace(/\/+$/, '');
  const underWay = new Map<string, Promise<string>>();
  const cache = new LRUCache<string, string>({
    max: CACHE_RANGES,
    maxSize: CACHE_BYTES,
    sizeCalculation: (range) => range.length + 1,
    ttl: CACHE_MS,
  });

  async function load(prefix: string): Promise<string> {
    try {
      const range = parseRange(await download(`${base}/range/${prefix}`, timeoutMs));
      cache.set(prefix, range);
      return range;
    } finally {
      underWay.delete(prefix);
    }
  }

  return async (hash) => {
    const prefix = hash.slice(0, PREFIX_LENGTH);
    let range = cache.get(prefix) ?? underWay.get(prefix);
    if (range === undefined) underWay.set(prefix, (range = load(prefix)));
    return countInRange(await range, hash);
  };
}

async function download(url: string, timeoutMs: number): Promise<string> {
  const stop = new AbortController();
  const timer = setTimeout(() => {
    stop.abort();
  }, timeoutMs);
  try {
    const response = await fetch(url, {
      headers: { 'Add-Padding': 'true', 'User-Agent': 'express-password-topology' },
      redirect: 'manual',
      signal: stop.signal,
    });
    if (response.status !== 200) throw lookupFailed(`the service answered ${response.status}`);

    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of (response.body ?? []) as AsyncIterable<Uint8Array>) {
      size += chunk.length;
      if (size > MAX_RANGE_BYTES) throw lookupFailed('the answer was too large');
      chunks.push(chunk);
    }
    return Buffer.concat(chunks).toString();
  } catch (error) {
    // fetch's own errors can hold the URL, and with it a part of the hash.
    if (error instanceof UnavailableError) throw error;
    throw lookupFailed(stop.signal.aborted ? 'it did not end in time' : 'the connection failed');
  } finally {
    clearTimeout(timer);
    // This frees the socket of an answer that we did not read to its end.
    stop.abort();
  }
}
