import { readSubmission, toSubmission, type CheckOptions, type Reading } from './read';
import type { Submission } from './read';
import { PasswordPolicyError } from './errors';
import { createFastPath } from './fast-path';
import { findCandidates } from './hints/search';
import { deservesHint, isEnforced, isTopologyFailure, toFailure, toIssues } from './messages/issues';
import type { CheckResult } from './messages/issues';
import { CORE_CATALOGUES } from './languages';
import { checkOptions } from './options';
import { wholePolicy } from './rules/rule-set';
import { isPromiseLike, type Attempt, type Failure, type Rule } from './rules/rule';
import { CHECKER_OPTIONS, toSettings, type CheckerOptions } from './settings';

export interface Checker {
  check: (password: unknown, options?: CheckOptions) => CheckResult;
  /** Whether `check()` would pass. It makes no messages, hints or events, so it is much faster. */
  passes: (password: unknown, options?: CheckOptions) => boolean;
}

/**
 * The synchronous part of a policy, for a browser or a hot loop. It knows no audit store.
 *
 * @example createChecker({ minLength: 10 }).passes('Password1!') // false
 */
export function createChecker(options: CheckerOptions = {}): Checker {
  checkOptions('createChecker', options, CHECKER_OPTIONS);
  const settings = toSettings(options, CORE_CATALOGUES);
  const asyncRule = settings.rules.find((rule) => rule.async);
  if (asyncRule) throw asyncRuleError(asyncRule);

  const plan = wholePolicy(settings);
  const cheapRules = plan.rules.filter(({ kind }) => kind !== 'slow');
  const slowRules = plan.rules.filter(({ kind }) => kind === 'slow');
  const fastPath = createFastPath(settings);

  function judge(submission: Submission): Reading {
    const reading = readSubmission(submission, plan, settings);
    const { attempt, failures } = reading;
    if (attempt) {
      runRules(cheapRules, attempt, failures);
      if (failures.every(isTopologyFailure)) runRules(slowRules, attempt, failures);
    }
    return reading;
  }

  return {
    check(password, context) {
      const submission = toSubmission(password, context);
      const { attempt, failures } = judge(submission);
      const wayOut =
        attempt && deservesHint(failures, settings)
          ? findCandidates(attempt, settings, cheapRules).next().value
          : undefined;
      const issues = toIssues(failures, wayOut, submission, settings);
      return { ok: issues.length === 0, issues };
    },
    passes: (password, context) =>
      (typeof password === 'string' && !context ? fastPath(password) : undefined) ??
      !judge(toSubmission(password, context)).failures.some((failure) =>
        isEnforced(failure, settings),
      ),
  };
}

function runRules(rules: readonly Rule[], attempt: Attempt, failures: Failure[]): void {
  for (const rule of rules) {
    const verdict = rule.check(attempt.password, attempt);
    if (isPromiseLike(verdict)) {
      verdict.then(undefined, () => undefined);
      throw asyncRuleError(rule);
    }
    const failure = toFailure(rule, verdict);
    if (failure) failures.push(failure);
  }
}

const asyncRuleError = ({ code }: Rule): PasswordPolicyError =>
  new PasswordPolicyError(
    'ERR_ASYNC_RULE',
    `The rule "${code}" is asynchronous, and a checker cannot wait. Use passwordPolicy().`,
  );
