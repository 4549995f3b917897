import { splitLines } from '../../files/decoder';
import { createEngine } from '../../policy/engine';
import { Analysis, type AnalysisResult, type Portion } from '../analysis';
import {
  counted,
  formatCount,
  formatShare,
  histogramLines,
  SENSITIVE,
  table,
} from '../formats/text';
import { readInput } from '../io/input';
import { printResult } from '../io/output';
import { createProgress } from '../io/progress';
import type { Setup } from '../setup';

export async function analyze({ flags, options }: Setup, file: string): Promise<void> {
  const engine = createEngine(options);
  const skipped = engine.ruleSet.rules.filter(({ remote }) => remote && !flags.online);
  const analysis = new Analysis(
    engine,
    engine.ruleSet.rules.filter((rule) => !skipped.includes(rule)),
  );

  const progress = createProgress();
  try {
    for await (const text of readInput(file)) {
      await analysis.add(splitLines(text));
      progress.update(analysis.total);
    }
  } finally {
    progress.clear();
  }

  const { maxTopoUse = 1 } = options;
  const result = analysis.result(maxTopoUse === 0 ? Infinity : maxTopoUse);
  const skippedRules = skipped.map(({ code }) => code);
  const data = { notice: SENSITIVE, ...result, maxTopoUse, skippedRules };
  await printResult(flags.json, data, toText(result, maxTopoUse, skippedRules));
}

function toText(result: AnalysisResult, maxTopoUse: number, skippedRules: string[]): string {
  const row = (name: string, { count, share }: Portion): string[] => [
    name,
    formatCount(count),
    formatShare(share),
  ];
  const rows = [
    ...Object.entries(result.rejected).map(([code, portion]) => row(code, portion)),
    row('any of these', result.rejectedByAny),
    ...(maxTopoUse > 0 ? [row(`then by a cap of ${maxTopoUse}`, result.overCap)] : []),
  ];
  return [
    SENSITIVE,
    '',
    `${counted(result.total, 'password')} in ${counted(result.distinct, 'topology', 'topologies')}`,
    ...histogramLines(result),
    '',
    'The policy would reject:',
    ...table(rows),
    ...skippedRules.map((code) => `  ${code} was not run, as it uses the network. Add --online.`),
  ].join('\n');
}
