import { CLASS_LEGEND, dateAndCap, details, headline } from '../formats/summary';
import type { Cap, Distribution } from '../formats/summary';
import { formatShare, SENSITIVE } from '../formats/text';
import { bars, curve } from './charts';
import { htmlText, paragraph } from './html';

/** One scope of a store, or one list. */
export interface Section {
  title: string;
  distribution: Distribution;
  /** Sentences that follow the headline. */
  notes: readonly string[];
  /** Figures by name, after the shares. */
  figures: Record<string, string>;
  /** Markup that follows the charts. */
  more?: string;
}

const STYLE = `
:root { color-scheme: light dark; --paper: #fff; --text: #1f2937; --quiet: #4b5563; --line: #e5e7eb; --ink: #2563eb; --alarm: #c2410c }
@media (prefers-color-scheme: dark) {
  :root { --paper: #111827; --text: #f3f4f6; --quiet: #b6bdc9; --line: #374151; --ink: #60a5fa; --alarm: #fb923c }
}
body { font: 15px/1.5 system-ui, sans-serif; max-width: 64rem; margin: 2rem auto; padding: 0 1rem; background: var(--paper); color: var(--text) }
h1 { font-size: 1.3rem; margin-bottom: 0 } h3 { font-size: 1rem }
h2 { font-size: 1.1rem; margin: 2rem 0 0; padding-top: 1rem; border-top: 1px solid var(--line); overflow-wrap: anywhere }
p { margin: .5rem 0 } .headline { font-size: 1.45rem; font-weight: 600; line-height: 1.25 }
.sensitive { padding-left: .75rem; border-left: 4px solid var(--alarm) }
code { padding: 0 .25em; font-family: ui-monospace, monospace; background: var(--line) }
.legend, dt, thead th { color: var(--quiet); font-size: 13px; font-weight: normal }
dl { display: flex; flex-wrap: wrap; gap: .5rem 2.5rem } dd { margin: 0; font-size: 1.3rem }
.charts { display: grid; gap: 0 2.5rem; grid-template-columns: repeat(auto-fit, minmax(min(22rem, 100%), 1fr)) }
table { width: 100%; max-width: 34rem; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
th, td { padding: 0 0 0 .6rem; text-align: right } th:first-child { padding: 0; text-align: left }
tbody th { font: 13px ui-monospace, monospace; overflow-wrap: anywhere }
.plot { width: 35% } .track { display: flex; height: .8rem; box-shadow: 0 1px var(--line) }
.within, .over { min-width: 1px; background: var(--ink) } .over { background: var(--alarm) }
.track, .track *, .key * { print-color-adjust: exact }
.key { margin-left: .5rem; white-space: nowrap } .key * { display: inline-block; width: .7rem; height: .7rem; margin-right: .3rem }
svg { width: 100%; max-width: 34rem } text { fill: var(--quiet); font-size: 13px } line { stroke: var(--line) }
polyline { fill: none; stroke: var(--ink); stroke-width: 2.5 } circle { fill: var(--ink) }`;

const TERMS =
  'A topology is the pattern of character classes in a password. An attacker gives it to a cracker ' +
  'as a mask, which tries every password that fits it. The cap is how many accounts may share a ' +
  'topology, and one that has reached the cap is closed to new passwords.';

/** One page with no script and nothing to fetch. */
export const reportPage = (sections: readonly Section[], cap: Cap): string =>
  `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>Password topology report</title>
<style>${STYLE}</style>
<main>
<h1>Password topology report</h1>
${paragraph(dateAndCap(cap))}
${paragraph(SENSITIVE, 'sensitive')}
${sections.map((one) => section(one, cap)).join('\n') || paragraph('The store is empty.')}
<h2>Legend</h2>
${paragraph(TERMS)}
<p>In a topology, ${CLASS_LEGEND.replace(/\b[ulds]\b(?:\{7\})?/g, '<code>$&</code>')}</p>
</main>
</html>
`;

function section({ title, distribution, notes, figures, more = '' }: Section, cap: Cap): string {
  const opening = `<h2>${htmlText(title)}</h2>
${paragraph(headline(distribution), 'headline')}`;
  if (distribution.total === 0) return opening;

  const { top1, top5, top100 } = distribution.shares;
  const allFigures = Object.entries({
    'In the top 1': formatShare(top1),
    'In the top 5': formatShare(top5),
    'In the top 100': formatShare(top100),
    ...figures,
  }).map(([name, value]) => `<div><dt>${name}</dt><dd>${htmlText(value)}</dd></div>`);
  return `${opening}
${paragraph([details(distribution, cap), ...notes].join(' '))}
<dl>${allFigures.join('')}</dl>
<div class="charts">
<div><h3>The most used topologies</h3>${bars(distribution, cap)}</div>
<div><h3>The share of passwords that masks would open</h3>${curve(distribution)}</div>
</div>
${more}`;
}
