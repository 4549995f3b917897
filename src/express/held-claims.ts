import type { ServerResponse } from 'node:http';
import { EMPTY_CLAIM, type Claim } from '../policy/engine';

type Method = (...args: unknown[]) => ServerResponse;

// The password may have been saved before a 5xx, and may still be saved after a timer's 408.
const isInDoubt = (status: number): boolean => status === 408 || status >= 500;

/** The claims that route helpers hold for requests under way. In doubt, a claim stays. */
export class HeldClaims {
  readonly #byRequest = new WeakMap<object, Claim[]>();

  hold(req: object, claim: Claim): void {
    // With no store there is nothing to give back, and the response needs no watching.
    if (claim === EMPTY_CLAIM) return;
    this.#byRequest.set(req, [...(this.#byRequest.get(req) ?? []), claim]);
  }

  /** Gives the request's claims back if its first answer says that nothing was saved. */
  settleByAnswer(req: object, res: ServerResponse, releaseUnlessKept: boolean): void {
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
      if (isInDoubt(sentStatus)) return end(...args);
      if (sentStatus >= 400) void this.release(req);
      // The handler may call `keep` on the line after its answer.
      else if (releaseUnlessKept) queueMicrotask(() => void this.release(req));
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
