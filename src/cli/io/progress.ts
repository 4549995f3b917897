import { formatCount } from '../formats/text';

const REDRAW_MS = 200;

/** A running count of lines on standard error, if that is a terminal. */
export function createProgress(): { update(lines: number): void; clear(): void } {
  let nextDraw = 0;
  const draw = (text: string): void => {
    if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
  };
  return {
    update(lines) {
      if (performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MS;
      draw(`${formatCount(lines)} passwords read`);
    },
    clear() {
      draw('');
    },
  };
}
