import type { Histogram } from '../../audit/report';

export const SENSITIVE =
  'Sensitive: this tells an attacker which topologies to try first. Keep it private.';

const BARS = 20;
const BAR_WIDTH = 30;
const NAME_WIDTH = 32;

export const formatCount = (count: number): string => count.toLocaleString('en');

export const formatShare = (share: number): string => `${(share * 100).toFixed(1)}%`;

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** Text that cannot move the cursor or recolour a terminal. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A topology short enough for a column, or its rank where the store has no name for it. */
export function labelOf(topology: string | null, index: number): string {
  if (topology === null) return `#${index + 1}`;
  if (topology.length <= NAME_WIDTH) return topology;
  return `${topology.slice(0, NAME_WIDTH - 8)}… (${topology.length})`;
}

/** Lines up rows of cells: the first to the left, the others to the right, and a bar as it is. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const width = (column: number): number =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map(([name = '', count = '', share = '', bar = '']) =>
    `  ${name.padEnd(width(0))}  ${count.padStart(width(1))}  ${share.padStart(width(2))}  ${bar}`.trimEnd(),
  );
}

export function histogramLines({ total, top, shares }: Histogram): string[] {
  const [most] = top;
  if (!most) return [];
  const bars = top
    .slice(0, BARS)
    .map(({ topology, count }, index) => [
      labelOf(topology, index),
      formatCount(count),
      formatShare(count / total),
      '█'.repeat(Math.round((count / most.count) * BAR_WIDTH)) || '▏',
    ]);
  const { top1, top5, top100 } = shares;
  return [
    '',
    ...table(bars),
    '',
    `  Top 1: ${formatShare(top1)}   Top 5: ${formatShare(top5)}   Top 100: ${formatShare(top100)}`,
  ];
}
