import { UnavailableError } from '../core/errors';
import { Deadline } from '../runtime/deadline';
import { countInRange, lookupFailed, MAX_RANGE_BYTES, parseRange } from './range';
import { PREFIX_LENGTH, tooLate, type BreachSource } from './range';
import { RangeCache } from './range-cache';

/** As much of `fetch` as a lookup needs, so that undici's and node-fetch's fit too. */
export type Fetch = (
  url: string,
  init: { headers: Record<string, string>; redirect: 'manual'; signal: AbortSignal },
) => PromiseLike<{
  status: number;
  headers: { get(name: string): string | null };
  body: object | null;
}>;

// A mistaken `Retry-After` must not turn the check off until the next restart.
const MAX_PAUSE_MS = 60 * 60 * 1000;

/** The range API. Only the first five characters of the hash leave the process. */
export function onlineSource(endpoint: string, timeoutMs: number, ownFetch?: Fetch): BreachSource {
  const base = endpoint.replace(/\/+$/, '');
  const underWay = new Map<string, Promise<string>>();
  const cache = new RangeCache();
  let pausedUntil = 0;

  async function download(prefix: string, signal: AbortSignal): Promise<string> {
    const { status, headers, body } = await (ownFetch ?? fetch)(`${base}/range/${prefix}`, {
      headers: { 'Add-Padding': 'true', 'User-Agent': 'express-password-topology' },
      redirect: 'manual',
      signal,
    });
    if (status !== 200) {
      pausedUntil = Math.max(pausedUntil, retryTime(headers.get('retry-after') ?? ''));
      throw lookupFailed(`the service answered ${status}`);
    }
    const range = parseRange(await readBody(body));
    if (range === undefined) throw lookupFailed('the answer was not a range of hashes');
    cache.set(prefix, range);
    return range;
  }

  function load(prefix: string): Promise<string> {
    const seconds = Math.ceil((pausedUntil - Date.now()) / 1000);
    if (seconds > 0) throw lookupFailed(`the service asked for no requests for ${seconds} s more`);
    const request = new AbortController();
    const loading = new Deadline(timeoutMs)
      .race(download(prefix, request.signal), tooLate)
      .catch(withoutUrl)
      .finally(() => {
        underWay.delete(prefix);
        // This also frees the socket of an answer that was not read to its end.
        request.abort();
      });
    underWay.set(prefix, loading);
    return loading;
  }

  return async (hash) => {
    const prefix = hash.slice(0, PREFIX_LENGTH);
    return countInRange(await (cache.get(prefix) ?? underWay.get(prefix) ?? load(prefix)), hash);
  };
}

/** When `Retry-After`, in seconds or as a date, lets the next request go. */
function retryTime(header: string): number {
  const now = Date.now();
  const time = /^\d+(?:\.\d+)?$/.test(header) ? now + Number(header) * 1000 : Date.parse(header);
  return Math.min(time || 0, now + MAX_PAUSE_MS);
}

async function readBody(body: object | null): Promise<string> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of (body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length;
    if (size > MAX_RANGE_BYTES) throw lookupFailed('the answer was too large');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

// fetch's own errors can hold the URL, and with it a part of the hash.
function withoutUrl(error: unknown): never {
  throw error instanceof UnavailableError ? error : lookupFailed('the connection failed');
}
