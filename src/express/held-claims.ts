import type { ServerResponse } from 'node:http';
import type { Claim } from '../audit/visit';

/** The claims that route helpers hold for requests under way. In doubt, a claim stays. */
export class HeldClaims {
  readonly #byRequest = new WeakMap<object, Claim[]>();

  hold(req: object, claim: Claim): void {
    this.#byRequest.set(req, [...(this.#byRequest.get(req) ?? []), claim]);
  }

  /** Gives the request's claims back if its first answer is a 4xx. */
  releaseOn4xx(req: object, res: ServerResponse): void {
    if (!this.#byRequest.has(req)) return;
    // No event tells of an answer to a client that has left, so we watch for the call itself.
    const end = res.end.bind(res) as (...args: unknown[]) => ServerResponse;
    let answered = false;
    res.end = (...args: unknown[]) => {
      if (!answered && res.statusCode >= 400 && res.statusCode < 500) void this.release(req);
      answered = true;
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
