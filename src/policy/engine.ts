import { Counts } from '../audit/counts';
import { readPassword, runRules, type Findings } from '../core/judge';
import { toIssues, toMessage, type Failure, type Issue } from '../core/messages/issues';
import type { WordingOptions } from '../core/messages/phrasebook';
import type { Rule } from '../core/rules/rule';
import { wholePolicy, type RuleSet } from '../core/rules/rule-set';
import { farFromCurrent, isOpenTopology, openTopology } from '../core/rules/topology';
import { reportWarnings } from '../core/settings';
import { observed } from './diagnostics';
import { judge, type JudgeOptions, type JudgeResult } from './judge';
import { toParts, type Parts, type PolicyOptions } from './options';
import { requireScope } from './scope';

export { EMPTY_CLAIM, type Claim } from '../audit/counts';
export { warnOfFaults } from './warnings';
export type { PolicyOptions };

export interface EngineOptions extends JudgeOptions {
  scope?: unknown;
  /** The host's request. The options' functions get it, and its checks share one deadline. */
  request?: object;
}

/** All that the chains, the rule strings and the command know of a policy. */
export interface Engine {
  /** The whole policy, and its two topology rules for a host to choose among. */
  readonly ruleSet: RuleSet;
  readonly openTopology: Rule;
  readonly farFromCurrent: Rule;
  readonly hasStore: boolean;
  judge(value: unknown, ruleSet: RuleSet, options: EngineOptions): Promise<JudgeResult>;
  /** Runs the rules and nothing more: no store, hint, event or words. A promise only if a rule gives one. */
  examine(value: unknown, ruleSet: RuleSet): Findings | Promise<Findings>;
  /** Whether a password with this topology is spared the ban, the cap and the distance. */
  isExempt(topology: string): boolean;
  /** The issues for a failure that the host has found by itself. */
  refuse(failure: Failure, options: EngineOptions): Issue[];
  /** Only the words, with no event. */
  messageOf(failure: Failure, options: EngineOptions): string;
  /** The same engine, with the messages and display names of one form. */
  withWords(words: Pick<WordingOptions, 'messages' | 'attributes'>): Engine;
  /** Takes on a rule of the host's own, to report its warning now and to close it with the policy. */
  adopt(rule: Rule): void;
}

/** An engine for a single look-up. It loads nothing from the store, and writes nothing unasked. */
export const createEngine = (options: PolicyOptions<never>): Engine =>
  toEngine(toParts('passwordPolicy', options), new Set());

/** `rules` collects those that the policy is to close. */
export function toEngine(parts: Parts, rules: Set<Rule>): Engine {
  const { options: own, settings, audit } = parts;

  // A locale from the request's header counts only where the policy names none.
  function inOwnLocale(options: EngineOptions): EngineOptions {
    if (!options.request || own.locale === undefined) return options;
    const chosen = typeof own.locale === 'function' ? own.locale(options.request) : own.locale;
    return typeof chosen === 'string' && chosen ? { ...options, locale: chosen } : options;
  }

  return {
    ruleSet: wholePolicy(settings),
    openTopology: openTopology(settings),
    farFromCurrent: farFromCurrent(settings),
    hasStore: audit !== undefined,

    async judge(value, ruleSet, options) {
      const { request } = options;
      let counts: Counts | undefined;
      if (ruleSet.rules.some(isOpenTopology)) {
        const scope =
          request && typeof own.scope === 'function' ? await own.scope(request) : options.scope;
        const name = requireScope(scope, own.scope);
        counts = audit && Counts.for(audit, name, request);
      }
      const check = () => judge(value, ruleSet, inOwnLocale(options), settings, counts);
      // A form's other fields come this way too, and so does the old password.
      const isNewPassword = !ruleSet.verbatim && ruleSet.rules.length > 0;
      return isNewPassword ? observed(check) : check();
    },
    examine(value, ruleSet) {
      const findings = readPassword(value, ruleSet, {}, settings);
      return runRules(ruleSet, findings)?.then(() => findings) ?? findings;
    },
    isExempt: settings.isExempt,
    refuse: (failure, options) => toIssues([failure], undefined, inOwnLocale(options), settings),
    messageOf(failure, options) {
      const { locale = settings.locale, paths } = inOwnLocale(options);
      return toMessage(failure, settings.wording.phrasebook(locale), paths);
    },
    withWords(words) {
      const wording = settings.wording.overriddenBy(words);
      return toEngine({ ...parts, settings: { ...settings, wording } }, rules);
    },
    adopt(rule) {
      if (!rules.has(rule)) reportWarnings([rule], settings);
      rules.add(rule);
    },
  };
}
