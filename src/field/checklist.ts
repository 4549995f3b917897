import { PasswordPolicyError } from '../core/errors';
import type { FieldConfig } from '../core/field-config';
import { readPassword, type ReadOptions } from '../core/judge';
import { describe, type Requirement } from '../core/messages/describe';
import { toMessage } from '../core/messages/issues';
import type { Phrasebook } from '../core/messages/phrasebook';
import { checkValue } from '../core/options';
import { classRules } from '../core/rules/classes';
import { aRule, handled, isPromiseLike, type Context, type Rule } from '../core/rules/rule';
import { wholePolicy } from '../core/rules/rule-set';
import { toSettings } from '../core/settings';

/** `later` is "checked when you send". `idle` waits for a password that can be judged. */
export type State = 'idle' | 'met' | 'unmet' | 'later';

export interface Line extends Requirement {
  state: State;
}

export interface Checklist {
  readonly phrasebook: Phrasebook;
  /** Runs one more rule. It stands for one of the server's rules with the same code. */
  add: (rule: Rule) => void;
  /** `refused` are the codes that the server has given for this very password. */
  judge(password: string, known: ReadOptions, refused?: readonly string[]): Line[];
}

const NEEDS_CURRENT = ['topo_dist', 'like_current'];

/** The codes whose verdict may change with another input of the form. */
export const DEPENDS_ON_FORM = [...NEEDS_CURRENT, 'context', 'weak'];

/** The live list. It ticks a line only where the server is sure to agree. */
export function createChecklist(config: FieldConfig): Checklist {
  const own = classRules().filter(({ code }) => config.classRules.includes(code));
  const settings = toSettings({ ...config.limits, rules: own, messages: config.words }, {});
  const phrasebook = settings.wording.phrasebook(config.language);
  const ruleSet = wholePolicy(settings);
  const rules = [...ruleSet.rules];
  const requirements = [...config.requirements];
  const serverOnly = [...config.serverRules];

  const needsServer = (code: string, topology = ''): boolean =>
    serverOnly.includes(code) ||
    (code === 'topology' && config.capped && !settings.isExempt(topology));

  function stateOf(code: string, context: Context): State {
    if (NEEDS_CURRENT.includes(code) && context.current === undefined) return 'later';
    const verdicts = rules
      .filter((rule) => rule.code === code)
      .map((rule) => verdictOf(rule, context));
    if (verdicts.includes('unmet')) return 'unmet';
    return verdicts.includes('later') || needsServer(code, context.trimmedTopology)
      ? 'later'
      : 'met';
  }

  return {
    phrasebook,
    add(rule) {
      checkLiveRule(rule);
      const { code } = rule;
      rules.push(rule);
      // The server may know more of the user than the form does, so `context` stays its to pass.
      const twin = code === 'context' ? -1 : serverOnly.indexOf(code);
      if (twin >= 0) serverOnly.splice(twin, 1);
      // A rule of the policy's with no line does not apply to this form.
      if (![...config.serverRules, ...requirements.map((line) => line.code)].includes(code)) {
        requirements.push(...describe({ ...settings, rules: [rule] }, config.language).slice(-1));
      }
    },
    judge(password, known, refused = []) {
      const options = { ...known, locale: config.language };
      const { context, failures } = readPassword(password, ruleSet, options, settings);
      const failing = [...refused, ...failures.map(({ code }) => code)];
      const lines = requirements.map(({ code, message }): Line => {
        if (failing.includes(code)) return { code, message, state: 'unmet' };
        if (context) return { code, message, state: stateOf(code, context) };
        return { code, message, state: needsServer(code) ? 'later' : 'idle' };
      });
      // Nobody types these on purpose, so they get a line only when one is there.
      const bad = failures.find(({ code }) => code === 'bad_character');
      if (bad && !refused.includes(bad.code)) {
        lines.unshift({ code: bad.code, message: toMessage(bad, phrasebook), state: 'unmet' });
      }
      return lines;
    },
  };
}

/** Throws unless the rule can run at every keystroke and send nothing. */
function checkLiveRule(rule: Rule): void {
  checkValue('attachPasswordField: each rule', rule, aRule);
  if (rule.async || rule.remote) {
    const message = `The rule "${rule.code}" is asynchronous or remote. Leave it to the server.`;
    throw new PasswordPolicyError('ERR_ASYNC_RULE', message);
  }
}

function verdictOf(rule: Rule, context: Context): State {
  try {
    const verdict = rule.check(context.password, context);
    if (!isPromiseLike(verdict)) return verdict === true ? 'met' : 'unmet';
    void handled(verdict);
  } catch (error) {
    // The page hears of it, and the panel is still redrawn, so that it shows no old password.
    reportError(error);
  }
  return 'later';
}
