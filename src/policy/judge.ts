import type { Audit } from '../audit/audit';
import { Visit, type Claim } from '../audit/counts';
import { readSubmission, type Submission } from '../core/read';
import { deservesHint, isEnforced, isTopologyFailure, toFailure, toIssues } from '../core/messages/issues';
import type { Issue } from '../core/messages/issues';
import type { Plan } from '../core/rules/rule-set';
import { isPromiseLike, type Attempt, type Failure, type Rule } from '../core/rules/rule';
import type { Settings } from '../core/settings';
import { searchWayOut, type WayOut } from './hint-search';

/** All that a policy is, behind its methods. */
export interface Engine {
  readonly settings: Settings;
  readonly audit: Audit | undefined;
}

export interface Judgement {
  issues: Issue[];
  claim?: Claim | undefined;
}

const CLOSED: Failure = { code: 'topology', kind: 'topology' };

const isBannedOrClosed = ({ code, kind }: Failure): boolean =>
  code === CLOSED.code && kind === CLOSED.kind;

/** The way of every password: read it, the rules, the store, the claim, and a hint if refused. */
export async function judge(
  { settings, audit }: Engine,
  plan: Plan,
  submission: Submission,
  { claim: wantsClaim = false } = {},
): Promise<Judgement> {
  const visit = audit && new Visit(audit, submission.request);
  // The rules take memory's word that a topology is closed, and the store is asked after them.
  const memory = { saidClosed: false };
  const reading = readSubmission(submission, plan, settings, (topology) => {
    if (!visit) return true;
    memory.saidClosed ||= !visit.seemsOpen(topology);
    return !memory.saidClosed && (audit.isLoaded || visit.isOpen(topology));
  });
  const { attempt } = reading;
  let { failures } = reading;
  if (!attempt) return { issues: toIssues(failures, undefined, submission, settings) };

  const synchronousRules = await runRules(plan, attempt, failures);
  const search = (): WayOut | undefined =>
    deservesHint(failures, settings)
      ? searchWayOut(attempt, settings, synchronousRules, visit)
      : undefined;

  // The search comes first, so that one query can confirm both the refusal and its hint.
  let wayOut = search();
  if (memory.saidClosed && (await visit?.isOpen(attempt.topology, wayOut?.likely))) {
    failures = failures.filter((failure) => !isBannedOrClosed(failure));
  }

  let claim: Claim | undefined;
  const isRefused = failures.some((failure) => isEnforced(failure, settings));
  if (wantsClaim && visit && !isRefused && attempt.topology.length < settings.exemptLength) {
    const outcome = await visit.claim(attempt.topology, { enforce: !settings.monitor });
    claim = outcome.claim ?? undefined;
    if (outcome.pastCap && !failures.some(isBannedOrClosed)) failures.push(CLOSED);
    wayOut = search();
  }

  const hinted = failures.length > 0 ? await wayOut?.find() : undefined;
  const issues = toIssues(failures, hinted, submission, settings);
  return { issues: plan.bail ? issues.slice(0, 1) : issues, claim };
}

/** Adds what the cheap rules find, then the slow ones. Gives the rules that answered at once. */
async function runRules(plan: Plan, attempt: Attempt, failures: Failure[]): Promise<Rule[]> {
  const synchronousRules: Rule[] = [];
  for (const rule of plan.rules) {
    if (rule.kind === 'slow') continue;
    // Even a bail goes on past a topology rule, as the others decide whether a hint would help.
    if (plan.bail && !failures.every(isTopologyFailure)) break;
    let verdict = rule.check(attempt.password, attempt);
    if (isPromiseLike(verdict)) verdict = await verdict;
    else synchronousRules.push(rule);
    const failure = toFailure(rule, verdict);
    if (failure) failures.push(failure);
  }

  const slowRules = plan.rules.filter(({ kind }) => kind === 'slow');
  if (slowRules.length > 0 && failures.every(isTopologyFailure)) {
    failures.push(...(await runTogether(slowRules, attempt)));
  }
  return synchronousRules;
}

async function runTogether(rules: readonly Rule[], attempt: Attempt): Promise<Failure[]> {
  const failures = await Promise.all(
    rules.map(async (rule) => toFailure(rule, await rule.check(attempt.password, attempt))),
  );
  return failures.filter((failure) => failure !== undefined);
}
