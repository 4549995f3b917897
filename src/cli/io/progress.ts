import { formatCount } from '../formats/text';

const REDRAW_MS = 200;

/** Shows a count, with other words than the first if they are given. */
export type ShowProgress = (count: number, words?: string) => void;

/** Keeps a running count on standard error while the work goes on, if that is a terminal. */
export async function withProgress<T>(
  firstWords: string,
  work: (show: ShowProgress) => Promise<T>,
): Promise<T> {
  if (!process.stderr.isTTY) return work(() => undefined);
  const draw = (text: string): boolean => process.stderr.write(`\r\x1b[K${text}`);
  let nextDraw = 0;
  try {
    return await work((count, words) => {
      if (words === undefined && performance.now() < nextDraw) return;
      nextDraw = performance.now() + REDRAW_MS;
      draw(`${formatCount(count)} ${words ?? firstWords}`);
    });
  } finally {
    draw('');
  }
}
