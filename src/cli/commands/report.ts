import { toHistogram, TOP_SIZE, type Histogram, type ScopeReport } from '../../audit/report';
import { NO_CAP } from '../../audit/admin';
import { reportPage } from '../formats/html';
import { counted, formatCount, histogramLines, printable, SENSITIVE } from '../formats/text';
import { printResult, writePrivateFile } from '../io/output';
import { chosenScopes } from '../scopes';
import type { Setup } from '../setup';

export async function report(setup: Setup): Promise<void> {
  const { html, json } = setup.flags;
  const audit = setup.audit();
  const scopes: ScopeReport[] = [];
  for (const [scope, keyId] of await chosenScopes(audit, setup.flags)) {
    scopes.push(await audit.report(scope, keyId));
  }
  const closedLabel =
    audit.cap === NO_CAP ? 'Closed, with no cap' : `Closed at a cap of ${audit.cap}`;

  if (html !== undefined)
    await writePrivateFile(html, (write) => write(reportPage(scopes, closedLabel)));
  const body = html === undefined ? toLines(scopes, closedLabel) : ['', `Wrote ${html}.`];
  const data = { notice: SENSITIVE, ...overall(scopes), scopes };
  await printResult(json, data, [SENSITIVE, ...body].join('\n'));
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

function toLines(scopes: readonly ScopeReport[], closedLabel: string): string[] {
  if (scopes.length === 0) return ['', 'The store is empty.'];
  return scopes.flatMap((scope) => [
    '',
    `Scope "${printable(scope.scope)}"${scope.keyed ? ' (keyed)' : ''}: ${counted(scope.total, 'use')} of ` +
      `${counted(scope.distinct, 'topology', 'topologies')}. ${closedLabel}: ${formatCount(scope.closed)}.`,
    ...histogramLines(scope),
  ]);
}
