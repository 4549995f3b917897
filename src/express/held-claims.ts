import type { ServerResponse } from 'node:http';
import type { Claim } from '../audit/counts';

type Method = (...args: unknown[]) => ServerResponse;

// A 408 comes from a timer, while the handler may still be saving.
const isRefusal = (status: number): boolean => status >= 400 && status < 500 && status !== 408;

/** The claims that route helpers hold for requests under way. In doubt, a claim stays. */
export class HeldClaims {
  readonly #byRequest = new WeakMap<object, Claim[]>();

  hold(req: object, claim: Claim): void {
    this.#byRequest.set(req, [...(this.#byRequest.get(req) ?? []), claim]);
  }

  /** Gives the request's claims back if its first answer is a refusal. */
  releaseOn4xx(req: object, res: ServerResponse): void {
    if (!this.#byRequest.has(req) || res.headersSent) return;
    let sentStatus: number | undefined;
    const writeHead = res.writeHead.bind(res) as Method;
    res.writeHead = (status: number, ...args: unknown[]) => {
      sentStatus ??= status;
      return writeHead(status, ...args);
    };
    // No event tells of an answer to a client that has left, so we watch for the call itself.
    const end = res.end.bind(res) as Method;
    res.end = (...args: unknown[]) => {
      sentStatus ??= res.statusCode;
      if (isRefusal(sentStatus)) void this.release(req);
      return end(...args);
    };
  }

  keep(req: object): void {
    this.#byRequest.delete(req);
  }

  /** Never rejects: a failed release is reported as an event, and counting too many is safe. */
  async release(req: object): Promise<void> {
    const claims = this.#byRequest.get(req) ?? [];
    this.#byRequest.delete(req);
    await Promise.allSettled(claims.map((claim) => claim.release()));
  }
}
