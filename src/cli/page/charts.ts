import { BARS, fullBar, labelOf, scaleLegend, type Cap } from '../formats/summary';
import type { Distribution } from '../formats/summary';
import { formatCount, formatShare } from '../formats/text';
import { htmlTable, tableRow } from './html';

const CURVE_POINTS = 120;
const PLOT = { left: 48, top: 12, width: 400, height: 300 };

const key = (className: string, text: string): string =>
  `<span class="key"><span class="${className}"></span>${text}</span>`;

/** The most used topologies, with the part of each bar that is over the cap marked. */
export function bars(distribution: Distribution, cap: Cap): string {
  const { top, total } = distribution;
  const part = (className: string, count: number): string =>
    count > 0
      ? `<span class="${className}" style="width: ${((100 * count) / total / fullBar(distribution)).toFixed(2)}%"></span>`
      : '';
  const overCap = (count: number): number => (cap ? Math.max(0, count - cap) : 0);
  const rows = top
    .slice(0, BARS)
    .map(({ topology, count }, index) =>
      tableRow(
        [labelOf(topology, index), formatCount(count), formatShare(count / total)],
        `<td class="plot"><div class="track">${part('within', count - overCap(count))}${part('over', overCap(count))}</div></td>`,
      ),
    );
  const keys =
    overCap(top[0]?.count ?? 0) > 0
      ? ` ${key('within', 'Within the cap')} ${key('over', 'Over the cap')}`
      : '';
  const scale = `0 to ${Math.round(fullBar(distribution) * 100)}%`;
  return `${htmlTable(['Topology', 'Passwords', 'Share', scale], rows)}
<p class="legend">${scaleLegend(distribution)}${keys}</p>`;
}

/** What an attacker reaches by trying masks in order, on a logarithmic axis. */
export function curve({ spread, total, distinct, shares }: Distribution): string {
  const { left, top, width, height } = PLOT;
  const decades = Math.max(2, Math.ceil(Math.log10(distinct)));
  const x = (rank: number): string => (left + (Math.log10(rank) / decades) * width).toFixed(1);
  const y = (share: number): string => (top + (1 - share) * height).toFixed(1);

  function shareWithin(rank: number): number {
    let uses = 0;
    for (const { count, topologies } of spread) {
      uses += count * Math.max(0, Math.min(rank, topologies));
      rank -= topologies;
    }
    return uses / total;
  }

  const points = Array.from({ length: CURVE_POINTS + 1 }, (_, step) => {
    const rank = 10 ** ((step / CURVE_POINTS) * decades);
    return `${x(rank)},${y(shareWithin(rank))}`;
  });
  const shareLines = [0, 0.25, 0.5, 0.75, 1].map(
    (share) =>
      `<line x1="${left}" x2="${left + width}" y1="${y(share)}" y2="${y(share)}"/>` +
      `<text x="${left - 6}" y="${y(share)}" dy="4" text-anchor="end">${share * 100}%</text>`,
  );
  const rankLabels = Array.from({ length: decades + 1 }, (_, power) => {
    const label = (10 ** power).toLocaleString('en', { notation: 'compact' });
    return `<text x="${x(10 ** power)}" y="${top + height + 18}" text-anchor="middle">${label}</text>`;
  });

  return `<svg viewBox="0 0 470 356" role="img" aria-label="The share of passwords that is opened as more masks are tried">
${[...shareLines, ...rankLabels].join('\n')}
<text x="${left + width / 2}" y="350" text-anchor="middle">Masks tried, most used first</text>
<polyline points="${points.join(' ')}"/>
<circle cx="${x(100)}" cy="${y(shares.top100)}" r="5"/>
</svg>
<p class="legend">The later the curve rises, the more work an attacker has. The dot is at 100 masks.</p>`;
}
