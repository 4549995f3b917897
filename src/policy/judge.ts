import { EMPTY_CLAIM, type Claim, type Counts } from '../audit/counts';
import { hintCanMend } from '../core/hints/search';
import { readPassword, runRules, type Findings, type ReadOptions } from '../core/judge';
import {
  isEnforced,
  isTopologyFailure,
  toIssues,
  type Failure,
  type Issue,
} from '../core/messages/issues';
import type { RuleSet } from '../core/rules/rule-set';
import { isOpenTopology } from '../core/rules/topology';
import type { Settings } from '../core/settings';
import { HintSearch } from './hint-search';

export interface JudgeOptions extends ReadOptions {
  /** Take a use of the topology if the password passes. */
  claim?: boolean;
}

/** An issue-free password has a claim if one was asked for. */
export interface JudgeResult {
  issues: Issue[];
  claim: Claim | null;
}

/** The way of every password. `counts` is the store, where the rule set is held to the cap. */
export async function judge(
  value: unknown,
  ruleSet: RuleSet,
  options: JudgeOptions,
  settings: Settings,
  counts: Counts | undefined,
): Promise<JudgeResult> {
  const findings = readPassword(value, ruleSet, options, settings);
  await runRules(ruleSet, findings);
  const { failures } = findings;
  const passes = (): boolean => !failures.some((failure) => isEnforced(failure, settings));

  const search = hintCanMend(findings, settings)
    ? new HintSearch(findings, settings, counts)
    : undefined;

  let claim = EMPTY_CLAIM;
  const topology = findings.context?.trimmedTopology;
  if (counts && topology !== undefined && !settings.isExempt(topology)) {
    const wantsClaim = options.claim === true && passes();
    // A claim finds out for itself. Otherwise one query confirms both a refusal and its hint.
    const mustAsk = !failures.some(isOpenTopology) && !(wantsClaim && counts.seemsOpen(topology));
    if (mustAsk && !(await counts.isOpen(topology, () => search?.firstTopologies() ?? []))) {
      addClosed(findings, ruleSet);
    }
    if (wantsClaim && passes()) {
      const outcome = await counts.claim(topology, { enforce: !settings.monitor });
      if (outcome.pastCap) addClosed(findings, ruleSet);
      claim = outcome.claim ?? claim;
    }
  }

  const hint = failures.some(isTopologyFailure) ? await search?.find() : undefined;
  const issues = toIssues(failures, hint, options, settings);
  return {
    issues: ruleSet.report === 'first' ? issues.slice(0, 1) : issues,
    claim: options.claim && issues.length === 0 ? claim : null,
  };
}

/** A closed topology fails the ban's own rule, in its place, so that no answer tells them apart. */
function addClosed({ failures }: Findings, { rules }: RuleSet): void {
  if (failures.some(isOpenTopology)) return;
  const place = rules.findIndex(isOpenTopology);
  const isLater = (failure: Failure): boolean =>
    rules.findIndex(({ code, kind }) => code === failure.code && kind === failure.kind) > place ||
    failure.kind === 'slow';
  const next = failures.findIndex(isLater);
  failures.splice(next < 0 ? failures.length : next, 0, rules[place] as Failure);
}
