import type { ScopeReport } from '../../audit/report';
import { formatCount, formatShare, labelOf, printable, SENSITIVE } from './text';

const BARS = 20;
const CURVE_POINTS = 120;
const PLOT = { left: 48, top: 12, width: 400, height: 280 };

const STYLE = `
:root { color-scheme: light dark; --ink: #2563eb; --line: #8886 }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem }
h2 { margin-top: 2.5rem; overflow-wrap: anywhere } h3 { font-size: 1rem }
.sensitive { padding: .75rem 1rem; border-left: 4px solid #dc2626; background: #dc26261a }
dl { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem } dd { margin: 0; font-size: 1.4rem }
.charts { display: grid; gap: 0 2.5rem; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)) }
table { width: 100%; border-collapse: collapse; font-size: 13px }
th { font: 13px ui-monospace, monospace; text-align: left } td { padding-left: .6rem; text-align: right }
td:last-child { width: 45% } .bar { height: .8rem; min-width: 1px; background: var(--ink) }
svg { width: 100%; max-width: 34rem } text { fill: currentColor; font-size: 12px }
line { stroke: var(--line) } polyline { fill: none; stroke: var(--ink); stroke-width: 2.5 }`;

const escapeHtml = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** One page with no script and nothing to fetch. */
export const reportPage = (reports: readonly ScopeReport[], closedLabel: string): string =>
  `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Password topology report</title>
<style>${STYLE}</style>
<h1>Password topology report</h1>
<p class="sensitive">${SENSITIVE}</p>
${reports.map((report) => section(report, closedLabel)).join('\n') || '<p>The store is empty.</p>'}
</html>
`;

function section(report: ScopeReport, closedLabel: string): string {
  const figures = Object.entries({
    Uses: formatCount(report.total),
    Topologies: formatCount(report.distinct),
    [closedLabel]: formatCount(report.closed),
    'In the top 1': formatShare(report.shares.top1),
    'In the top 5': formatShare(report.shares.top5),
    'In the top 100': formatShare(report.shares.top100),
  });
  const charts = `<div class="charts">
<div><h3>Most used topologies</h3>${histogram(report)}</div>
<div><h3>Share of uses within the most used topologies</h3>${curve(report)}</div>
</div>`;
  return `<h2>${escapeHtml(report.scope)}</h2>
${report.keyed ? '<p>This scope is keyed, so its topologies have no names.</p>' : ''}
<dl>${figures.map(([name, value]) => `<div><dt>${name}</dt><dd>${value}</dd></div>`).join('')}</dl>
${report.total > 0 ? charts : ''}`;
}

function histogram({ top, total }: ScopeReport): string {
  const most = top[0]?.count ?? 1;
  const rows = top
    .slice(0, BARS)
    .map(
      ({ topology, count }, index) =>
        `<tr><th scope="row">${escapeHtml(labelOf(topology, index))}</th>` +
        `<td>${formatCount(count)}</td><td>${formatShare(count / total)}</td>` +
        `<td><div class="bar" style="width: ${formatShare(count / most)}"></div></td></tr>`,
    );
  return `<table>${rows.join('\n')}</table>`;
}

/** What an attacker reaches by trying topologies in order, on a logarithmic axis. */
function curve({ spread, total, distinct }: ScopeReport): string {
  const { left, top, width, height } = PLOT;
  const decades = Math.max(1, Math.ceil(Math.log10(distinct)));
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
  return `<svg viewBox="0 0 470 336" role="img" aria-label="Cumulative share of uses">
${[...shareLines, ...rankLabels].join('\n')}
<text x="${left + width / 2}" y="332" text-anchor="middle">Topologies, most used first</text>
<polyline points="${points.join(' ')}"/></svg>`;
}
