import { PasswordPolicyError } from './errors';
import { cachedByTopology } from './fast-path';
import { findCandidates, hintCanMend } from './hints/search';
import { CHECK_OPTIONS, readPassword, runRules, type CheckOptions, type Findings } from './judge';
import { CORE_CATALOGUES } from './languages';
import {
  isEnforced,
  isTopologyFailure,
  toIssues,
  type CheckResult,
  type Failure,
} from './messages/issues';
import { checkOptions } from './options';
import { handled, isByTopology, type Rule } from './rules/rule';
import { wholePolicy } from './rules/rule-set';
import { CHECKER_OPTIONS, reportWarnings, toSettings, type CheckerOptions } from './settings';

export interface Checker {
  check: (password: unknown, options?: CheckOptions) => CheckResult;
  /** Whether `check()` would pass. It makes no messages, hints or events, so it is faster. */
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
  reportWarnings(settings.rules, settings);
  const ruleSet = wholePolicy(settings);

  function judge(password: unknown, given?: CheckOptions): Findings {
    if (given !== undefined) checkOptions('check', given, CHECK_OPTIONS);
    const findings = readPassword(password, ruleSet, given ?? {}, settings);
    const waiting = runRules(ruleSet, findings);
    if (!waiting) return findings;
    void handled(waiting);
    throw asyncRuleError(findings.awaited[0] as Rule);
  }

  const cached = ruleSet.rules.every(isByTopology)
    ? cachedByTopology((password) => judge(password).failures)
    : undefined;
  const failuresOf = (password: unknown, given?: CheckOptions): readonly Failure[] =>
    cached && typeof password === 'string' && given === undefined
      ? cached(password)
      : judge(password, given).failures;

  return {
    check(password, given) {
      const findings = settings.hints ? judge(password, given) : undefined;
      const failures = findings?.failures ?? failuresOf(password, given);
      const hint =
        findings && failures.some(isTopologyFailure) && hintCanMend(findings, settings)
          ? findCandidates(findings, settings).next().value
          : undefined;
      const issues = toIssues(failures, hint, given ?? {}, settings);
      return { ok: issues.length === 0, issues };
    },
    passes: (password, given) =>
      !failuresOf(password, given).some((failure) => isEnforced(failure, settings)),
  };
}

const asyncRuleError = ({ code }: Rule): PasswordPolicyError =>
  new PasswordPolicyError(
    'ERR_ASYNC_RULE',
    `The rule "${code}" is asynchronous, and a checker cannot wait. Use passwordPolicy().`,
  );
