import type { ValidationChain } from 'express-validator';
import { closest, distance } from 'fastest-levenshtein';
import { PasswordPolicyError } from '../core/errors';
import { anArrayOf, aRecordOf, aString, checkOptions, checkValue, either } from '../core/options';
import { aRule, type Rule } from '../core/rules/rule';
import type { BodyRequest } from '../express/request';
import type { Engine } from '../policy/engine';
import { appRules, someAppRules, type AppRule } from './app-rules';
import type { FieldSpec, RuleTable } from './field';
import { fieldChain } from './field-chain';
import { LARAVEL_RULES } from './laravel-rules';
import { parseRule } from './parse';
import { passwordRules } from './password-rules';

/** By field: `'required|min:12'`, or an array of such rules and of rules like `blocklist()`. */
export type FieldRules = Readonly<Record<string, string | readonly (string | Rule)[]>>;

export interface ValidateOptions<Req = BodyRequest> {
  /** The app's own rule strings, by name. */
  rules?: Readonly<Record<string, AppRule<Req>>>;
}

/** Turns Laravel's rule strings into one chain for each field. They record nothing. */
export type Validate = <Req = BodyRequest>(
  fields: FieldRules,
  options?: ValidateOptions<Req>,
) => ValidationChain[];

const someFieldRules = aRecordOf(either(aString, anArrayOf(either(aString, aRule))));

export function createValidate(engine: Engine): Validate {
  const builtIn = { ...LARAVEL_RULES, ...passwordRules(engine) };
  return (fields, options = {}) => {
    checkValue('validate: the fields', fields, someFieldRules);
    checkOptions('validate', options, { rules: someAppRules });
    const table = { ...builtIn, ...appRules((options as ValidateOptions).rules ?? {}) };
    return Object.entries(fields).map(([path, rules]) => {
      const field = toFieldSpec(path, typeof rules === 'string' ? rules.split('|') : rules, table);
      for (const rule of field.rules) if (typeof rule !== 'function') engine.adopt(rule);
      return fieldChain(engine, field);
    });
  };
}

function toFieldSpec(path: string, list: readonly (string | Rule)[], table: RuleTable): FieldSpec {
  const rules = list.map((rule) => (typeof rule === 'string' ? parseRule(rule) : rule));
  const numeric = rules.some(
    (rule) => 'name' in rule && ['numeric', 'integer'].includes(rule.name),
  );
  const field: FieldSpec = { path, numeric, rules: [] };
  for (const rule of rules) {
    if ('code' in rule) {
      field.textOnly = true;
      field.rules.push(rule);
    } else if (Object.hasOwn(table, rule.name)) {
      table[rule.name]?.(rule, field);
    } else if (rule.name) {
      throw unknownRule(rule.name, path, table);
    }
  }
  return field;
}

function unknownRule(name: string, path: string, table: RuleTable): PasswordPolicyError {
  // Most unknown names are Laravel's other rules, and no slip of the finger.
  const nearest = closest(name, Object.keys(table));
  const guess = distance(name, nearest) <= 2 ? ` Did you mean "${nearest}"?` : '';
  return new PasswordPolicyError(
    'ERR_UNKNOWN_RULE',
    `Unknown rule "${name}" for "${path}".${guess} Give rules of your own in the option "rules".`,
  );
}
