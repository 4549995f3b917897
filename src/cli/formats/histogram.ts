import { BARS, CLASS_LEGEND, fullBar, labelOf, scaleLegend, type Distribution } from './summary';
import { formatCount, formatShare, table } from './text';

const BAR_WIDTH = 24;
const MAX_SPELT_LENGTH = 16;

/** The most used topologies as bars for a terminal, with their legend. */
export function histogramLines(distribution: Distribution): string[] {
  const { total, top, shares } = distribution;
  if (top.length === 0) return [];
  const bars = top.slice(0, BARS).map(({ topology, count }, index) => {
    const label = labelOf(topology, index);
    // Spelt out too, as exports and the `forbidden` option have it, so that it can be searched for.
    const spelt = topology !== label && topology?.slice(0, MAX_SPELT_LENGTH) === topology;
    const width = Math.round((count / total / fullBar(distribution)) * BAR_WIDTH);
    return [
      label,
      spelt ? topology : '',
      formatCount(count),
      formatShare(count / total),
      '█'.repeat(width) || '▏',
    ];
  });
  const { top1, top5, top100 } = shares;
  return [
    '',
    ...table(bars, 'llrrl'),
    '',
    `  Top 1: ${formatShare(top1)}   Top 5: ${formatShare(top5)}   Top 100: ${formatShare(top100)}`,
    `  ${scaleLegend(distribution)}`,
    ...(top[0]?.topology === null ? [] : [`  ${CLASS_LEGEND}`]),
  ];
}
