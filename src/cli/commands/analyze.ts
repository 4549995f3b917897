import { basename } from 'node:path';
import { DEFAULT_CAP } from '../../audit/options';
import type { ListFormat } from '../../files/lists/form';
import { ListReader } from '../../files/lists/reader';
import { createEngine } from '../../policy/engine';
import { Analysis, type AnalysisResult, type Portion } from '../analysis/analysis';
import { histogramLines } from '../formats/histogram';
import { dateAndCap, details, headline } from '../formats/summary';
import { formatCount, formatShare, printable, SENSITIVE, table } from '../formats/text';
import { inputName, readList } from '../io/input';
import { printResult, refuseToReplace, writePrivateFile } from '../io/output';
import { withProgress } from '../io/progress';
import { htmlTable, paragraph, tableRow } from '../page/html';
import { reportPage } from '../page/page';
import type { Setup } from '../setup';

const FORMS: Record<ListFormat, string> = {
  plain: 'a plain list, with one password on each line',
  'count-first': 'a counted list, with the count first',
  'count-last': 'a counted list, with the count last',
  csv: 'CSV with a password column',
  potfile: 'a potfile, with a hash before each password',
};

export async function analyze({ flags, options }: Setup, file: string): Promise<void> {
  const { html, json, online } = flags;
  if (html !== undefined) await refuseToReplace(html, file);
  const engine = createEngine(options);
  const rules = engine.ruleSet.rules.filter(({ remote }) => !remote || online);
  const skippedRules = engine.ruleSet.rules.flatMap((rule) =>
    rules.includes(rule) ? [] : rule.code,
  );
  for (const rule of rules) engine.adopt(rule);

  const analysis = new Analysis(engine, rules);
  const reader = new ListReader(inputName(file), flags.format);
  await withProgress('passwords read', async (show) => {
    for await (const entries of readList(file, reader)) {
      await analysis.add(entries);
      show(analysis.total);
    }
  });

  const { maxTopoUse: cap } = options;
  const maxTopoUse = cap ?? DEFAULT_CAP;
  const result = analysis.result(maxTopoUse || Infinity);
  const { format, doubt } = reader;
  const formatWarning = doubt ? `${doubt} If the form is wrong, name it with --format.` : null;
  const notes = [`Read as ${FORMS[format]} (--format ${format}).`];
  if (formatWarning) notes.push(`Warning: ${printable(formatWarning)}`);
  const rejections = rejectionRows(result, maxTopoUse);
  const skips = skippedRules.map(
    (code) => `${code} was not run, as it uses the network. Add --online.`,
  );

  if (html !== undefined) {
    const section = {
      title: basename(inputName(file)),
      distribution: result,
      notes,
      figures: { 'Rejected by the policy': formatShare(result.rejectedByAny.share) },
      more: rejectionsHtml(rejections, skips),
    };
    await writePrivateFile(html, (write) => write(reportPage([section], cap)));
  }
  const body = [
    ...histogramLines(result),
    '',
    'The policy would reject:',
    ...table(rejections, 'lrr'),
    ...skips.map((skip) => `  ${skip}`),
    '',
    dateAndCap(cap),
  ];
  const text = [
    SENSITIVE,
    '',
    headline(result),
    details(result, cap),
    ...notes,
    ...(html === undefined ? body : ['', `Wrote ${html}.`]),
  ];
  const data = { notice: SENSITIVE, format, formatWarning, ...result, maxTopoUse, skippedRules };
  await printResult(json, data, text.join('\n'));
}

function rejectionRows(result: AnalysisResult, maxTopoUse: number): string[][] {
  const portions: [string, Portion][] = Object.entries(result.rejected);
  portions.push(['any of these', result.rejectedByAny]);
  if (maxTopoUse > 0) portions.push([`then by a cap of ${maxTopoUse}`, result.overCap]);
  return portions.map(([name, { count, share }]) => [name, formatCount(count), formatShare(share)]);
}

function rejectionsHtml(rows: readonly string[][], skips: readonly string[]): string {
  const body = rows.map((row) => tableRow(row));
  return [
    '<h3>What the policy would reject</h3>',
    htmlTable(['Rule', 'Passwords', 'Share'], body),
    ...skips.map((skip) => paragraph(skip, 'legend')),
  ].join('\n');
}
