/** Something to log or count. It never holds a password, a hash or a topology. */
export interface PolicyEvent {
  type: 'rejected' | 'would_reject' | 'fault' | 'warning';
  /** An issue's code for a rejection; otherwise a code from docs/errors.md. */
  code: string;
  /** The field that was judged, on a rejection. */
  field?: string;
  /** What went wrong, on a fault or a warning. */
  message?: string;
}

export type Emit = (event: PolicyEvent) => void;

export type EventListener = (event: PolicyEvent) => unknown;

// An outage would otherwise write a line for every request.
const QUIET_MS = 60_000;

function warnOfFaults(): EventListener {
  const quietUntil = new Map<string, number>();
  return ({ code, message }) => {
    if (message === undefined || Date.now() < (quietUntil.get(code) ?? 0)) return;
    quietUntil.set(code, Date.now() + QUIET_MS);
    console.warn(`express-password-topology: ${code}: ${message}`);
  };
}

/** A listener that fails must change no verdict and lose no claim, so its errors are dropped. */
export function createEmit(listener = warnOfFaults()): Emit {
  const deliver = async (event: PolicyEvent): Promise<void> => {
    await listener(event);
  };
  return (event) => {
    deliver(event).catch(() => undefined);
  };
}
