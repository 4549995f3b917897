import { DEFAULT_CAP, capOf, NO_CAP } from '../../audit/options';
import {
  reportScope,
  toHistogram,
  TOP_SIZE,
  type Histogram,
  type ScopeReport,
} from '../../audit/report';
import { histogramLines } from '../formats/histogram';
import { dateAndCap, details, headline } from '../formats/summary';
import { formatCount, printable, SENSITIVE } from '../formats/text';
import { printResult, writePrivateFile } from '../io/output';
import { reportPage, type Section } from '../page/page';
import { chosenScopes } from '../scopes';
import type { Setup } from '../setup';

export async function report(setup: Setup): Promise<void> {
  const { html, json } = setup.flags;
  const { maxTopoUse: cap } = setup.options;
  const closesAt = capOf(setup.options);
  const scopes: ScopeReport[] = [];
  for (const [scope, keyId] of await chosenScopes(setup)) {
    scopes.push(await reportScope(setup.database(), scope, keyId !== null, closesAt));
  }
  const closedLabel =
    closesAt === NO_CAP ? 'Closed, with no cap' : `Closed at a cap of ${closesAt}`;
  const sections = scopes.map((scope): Section => ({
    title: `Scope "${scope.scope}"`,
    distribution: scope,
    notes: scope.keyed ? ['The scope is keyed, so its topologies have ranks and no names.'] : [],
    figures: { [closedLabel]: formatCount(scope.closed) },
  }));

  if (html !== undefined) await writePrivateFile(html, (write) => write(reportPage(sections, cap)));
  const body = sections.flatMap(({ title, distribution, notes, figures }) => [
    printable(title),
    headline(distribution),
    details(distribution, cap),
    ...Object.entries(figures).map(([name, value]) => `${name}: ${value}.`),
    ...notes,
    ...histogramLines(distribution),
    '',
  ]);
  if (sections.length === 0) body.push('The store is empty.');
  const lines = html === undefined ? [...body, dateAndCap(cap)] : [`Wrote ${html}.`];
  const data = { notice: SENSITIVE, ...overall(scopes), maxTopoUse: cap ?? DEFAULT_CAP, scopes };
  await printResult(json, data, [SENSITIVE, '', ...lines].join('\n'));
}

/** All the scopes together. A topology that is used in two of them counts as two. */
function overall(scopes: readonly ScopeReport[]): Histogram & { closed: number } {
  const sum = (name: 'total' | 'distinct' | 'closed'): number =>
    scopes.reduce((total, scope) => total + scope[name], 0);
  const top = scopes.flatMap((scope) => scope.top).sort((a, b) => b.count - a.count);
  return {
    ...toHistogram(sum('total'), sum('distinct'), top.slice(0, TOP_SIZE)),
    closed: sum('closed'),
  };
}
