import { body, type ValidationChain } from 'express-validator';
import type { Rule } from '../core/rules/rule';
import { bodyField } from '../express/request';
import { type FieldSpec, type RuleTable, type SentField } from './field';
import { fieldOf, invalidRule, items, noArgument, numbersOf, patternOf } from './parse';
import type { WrittenRule } from './parse';

type Entry = RuleTable[string];

const sets =
  (part: Partial<FieldSpec>): Entry =>
  (rule, field) => {
    noArgument(rule);
    Object.assign(field, part);
  };

/** A rule that one of express-validator's own checks decides. */
const stock =
  (addCheck: (chain: ValidationChain, rule: WrittenRule) => ValidationChain, part = {}): Entry =>
  (rule, field) => {
    const chain = addCheck(body('text'), rule);
    Object.assign(field, part);
    field.rules.push({
      code: rule.name,
      values: { values: items(rule).join(', ') },
      // isEmail() throws on half of a surrogate pair.
      check: async (text) =>
        !/\p{Cs}/u.test(text) && (await chain.run({ body: { text } }, { dryRun: true })).isEmpty(),
    });
  };

const plain = (addCheck: (chain: ValidationChain) => ValidationChain, part = {}): Entry =>
  stock((chain, rule) => {
    noArgument(rule);
    return addCheck(chain);
  }, part);

// Synchronous, so that a hint for the same field can be tried against it.
const matching = (code: string, pattern: RegExp): Rule => ({
  code,
  check: (_, { normalized }) => pattern.test(normalized),
});

// express-validator's isAlpha() knows one alphabet at a time, and Laravel's rules know them all.
const madeOf =
  (anyScript: RegExp, ascii: RegExp): Entry =>
  (rule, field) => {
    if (rule.argument !== undefined && rule.argument !== 'ascii') {
      throw invalidRule(rule, 'no argument, or "ascii"');
    }
    field.textOnly = true;
    field.rules.push(matching(rule.name, rule.argument ? ascii : anyScript));
  };

/** A rule on a number's value or a text's length, whose arguments have these names. */
const bounded =
  (lengthCode: string, ...names: ('min' | 'max' | 'size')[]): Entry =>
  (rule, field) => {
    const numbers = numbersOf(rule, names.length);
    const values = Object.fromEntries(names.map((name, index) => [name, numbers[index] ?? 0]));
    const { size, min = size ?? -Infinity, max = size ?? Infinity } = values;
    if (min > max) throw invalidRule(rule, 'its smaller number first');

    if (field.numeric) {
      // What is no number at all is for `numeric` or `integer` to report.
      const check = (text: string): boolean => !(Number(text) < min || Number(text) > max);
      field.rules.push({ code: rule.name, keys: [`${rule.name}_value`, rule.name], values, check });
      return;
    }
    field.textOnly = true;
    if (max < Infinity) field.declaredLength = Math.max(field.declaredLength ?? 0, max);
    field.rules.push({
      code: lengthCode,
      keys: [lengthCode, rule.name],
      values,
      check: (_, { topology, trimmedTopology }) =>
        trimmedTopology.length >= min && topology.length <= max,
    });
  };

const comparedWith =
  (code: string, other: string, mustEqual: boolean) =>
  ({ req, wildcards, value }: SentField): Rule => ({
    code,
    values: { other },
    check: () => (bodyField(req, other, wildcards) === value) === mustEqual,
  });

function listOf(rule: WrittenRule): string[] {
  if (!rule.argument) throw invalidRule(rule, 'a list of values');
  return items(rule);
}

// Laravel's styles of e-mail check that isEmail() stands for. `dns` and `spoof` are not among them.
const EMAIL_STYLES = ['rfc', 'strict', 'filter', 'filter_unicode'];

export const LARAVEL_RULES: RuleTable = {
  required: sets({ presence: 'required' }),
  nullable: sets({ nullable: true }),
  sometimes: sets({ sometimes: true }),
  bail: sets({ bail: true }),
  string: sets({ textOnly: true }),

  min: bounded('too_short', 'min'),
  max: bounded('too_long', 'max'),
  size: bounded('size', 'size'),
  between: bounded('between', 'min', 'max'),

  confirmed(rule, field) {
    field.repeatedIn = rule.argument === undefined ? `${field.path}_confirmation` : fieldOf(rule);
    field.rules.push(comparedWith('confirmed', field.repeatedIn, true));
  },
  same(rule, field) {
    field.repeatedIn ??= fieldOf(rule);
    field.rules.push(comparedWith('same', fieldOf(rule), true));
  },
  different(rule, field) {
    field.rules.push(...listOf(rule).map((other) => comparedWith('different', other, false)));
  },

  accepted: plain((chain) => chain.isIn(['yes', 'on', '1', 'true']), { mustAccept: true }),
  numeric: plain((chain) => chain.isFloat().matches(/^[+-]?\.?\d/)),
  integer: plain((chain) => chain.isInt({ allow_leading_zeroes: false })),
  in: stock((chain, rule) => chain.isIn(listOf(rule))),
  not_in: stock((chain, rule) => chain.not().isIn(listOf(rule))),
  email: stock(
    (chain, rule) => {
      if (items(rule).every((style) => EMAIL_STYLES.includes(style))) return chain.isEmail();
      throw invalidRule(rule, `no argument, or any of ${EMAIL_STYLES.join(', ')}`);
    },
    { textOnly: true },
  ),
  url: stock(
    (chain, rule) =>
      chain.isURL({
        protocols: rule.argument ? items(rule) : ['http', 'https', 'ftp'],
        require_protocol: true,
        require_tld: false,
      }),
    { textOnly: true },
  ),

  alpha: madeOf(/^[\p{L}\p{M}]+$/u, /^[a-z]+$/i),
  alpha_num: madeOf(/^[\p{L}\p{M}\p{N}]+$/u, /^[a-z\d]+$/i),
  alpha_dash: madeOf(/^[\p{L}\p{M}\p{N}_-]+$/u, /^[\w-]+$/),
  regex: (rule, field) => field.rules.push(matching('regex', patternOf(rule))),
};
