// Laravel's rules that need nothing but the request's body.
import { body, type ValidationChain } from 'express-validator';
import type { Rule } from '../../core/rules/rule';
import { bodyField, type SentField } from '../../express/request';
import { keysOf, type FieldSpec, type RuleTable } from '../field';
import {
  fieldOf,
  invalidRule,
  argumentsOf,
  noArgument,
  numbersOf,
  type WrittenRule,
} from '../parse';
import { patternOf } from './pattern';

type Entry = RuleTable[string];

const sets =
  (part: Partial<FieldSpec>): Entry =>
  (rule, field) => {
    noArgument(rule);
    Object.assign(field, part);
  };

/** A rule with no argument. It is synchronous, so that a hint can be tried against it. */
const plain =
  (check: (text: string) => boolean, part: Partial<FieldSpec> = {}): Entry =>
  (rule, field) => {
    sets(part)(rule, field);
    field.rules.push({ code: rule.name, check });
  };

// PHP's forms of a number, which may have white space around them.
const NUMERIC = /^[ \t-\r]*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?[ \t-\r]*$/i;
const INTEGER = /^[ \t\n\r\v]*[+-]?(?:0|[1-9]\d{0,18})[ \t\n\r\v]*$/;

const isInteger = (text: string): boolean =>
  INTEGER.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);

/** Exact for any integer, where a double would round one above 2^53. */
const toNumber = (text: string): number | bigint => (isInteger(text) ? BigInt(text) : Number(text));

const matching =
  (code: string, pattern: RegExp) =>
  ({ value }: SentField): Rule => ({
    code,
    check: (text) => typeof value !== 'boolean' && pattern.test(text),
  });

const madeOf =
  (anyScript: RegExp, ascii: RegExp, part: Partial<FieldSpec> = {}): Entry =>
  (rule, field) => {
    if (rule.argument !== undefined && rule.argument !== 'ascii') {
      throw invalidRule(rule, 'no argument, or "ascii"');
    }
    Object.assign(field, part);
    field.rules.push(matching(rule.name, rule.argument ? ascii : anyScript));
  };

/** A rule on a number's value or a text's length, whose arguments have these names. */
const bounded =
  (lengthCode: string, ...names: ('min' | 'max' | 'size')[]): Entry =>
  (rule, field) => {
    const limits = numbersOf(rule, names.length).map(toNumber);
    const values = Object.fromEntries(names.map((name, index) => [name, String(limits[index])]));
    const min = names[0] === 'max' ? -Infinity : (limits[0] ?? 0);
    const max = names.at(-1) === 'min' ? Infinity : (limits.at(-1) ?? 0);
    if (min > max) throw invalidRule(rule, 'its smaller number first');

    if (field.numeric) {
      field.rules.push({
        code: rule.name,
        keys: [`${rule.name}_value`, `${rule.name}.numeric`, rule.name],
        values,
        // What is no number at all is for `numeric` or `integer` to report.
        check: (text) => !NUMERIC.test(text) || (toNumber(text) >= min && toNumber(text) <= max),
      });
      return;
    }
    field.textOnly = true;
    if (max < Infinity) field.declaredLength = Math.max(field.declaredLength ?? 0, Number(max));
    field.rules.push({
      code: lengthCode,
      keys: keysOf(lengthCode),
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
  return argumentsOf(rule);
}

const listed =
  (mustBeListed: boolean): Entry =>
  (rule, field) => {
    const list = listOf(rule);
    const values = { values: list.join(', ') };
    field.rules.push(({ value }) => ({
      code: rule.name,
      values,
      // PHP spells `true` as 1.
      check: (text) =>
        (list.includes(text) || (value === true && list.includes('1'))) === mustBeListed,
    }));
  };

// validator.js lets these through, in a quoted name for one, and throws on half of a surrogate pair.
const UNPRINTABLE = /[\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/u;

/** Adds an address that this chain decides. */
function addAddress(rule: WrittenRule, field: FieldSpec, chain: ValidationChain): void {
  field.textOnly = true;
  field.rules.push({
    code: rule.name,
    values: { values: argumentsOf(rule).join(', ') },
    check: async (text) =>
      !UNPRINTABLE.test(text) && (await chain.run({ body: { text } }, { dryRun: true })).isEmpty(),
  });
}

/** Laravel's styles of e-mail check, each with what it asks beyond isEmail(). */
const EMAIL_STYLES = new Map([
  ['rfc', /^/],
  ['strict', /^[^"]+$/],
  ['filter', /^[!-~]+$/],
  ['filter_unicode', /^[^ ]+$/],
]);

export const STANDARD_RULES: RuleTable = {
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

  accepted: plain((text) => ['yes', 'on', '1', 'true'].includes(text), { mustAccept: true }),
  numeric: plain((text) => NUMERIC.test(text)),
  integer: plain(isInteger),
  in: listed(true),
  not_in: listed(false),

  email(rule, field) {
    // isEmail() takes a lone quote for a quoted name.
    const chain = body('text')
      .isEmail()
      .not()
      .matches(/^"@[^@]*$/);
    for (const style of argumentsOf(rule)) {
      const pattern = EMAIL_STYLES.get(style);
      if (!pattern) {
        throw invalidRule(rule, `no argument, or any of ${[...EMAIL_STYLES.keys()].join(', ')}`);
      }
      chain.matches(pattern);
    }
    addAddress(rule, field, chain);
  },
  url(rule, field) {
    const protocols = rule.argument ? argumentsOf(rule) : ['http', 'https', 'ftp'];
    const chain = body('text').isURL({ protocols, require_protocol: true, require_tld: false });
    // Parsers disagree on the host of a URL with a backslash, or with no "//".
    addAddress(rule, field, chain.matches(/^[^:]+:\/\/[^\\]+$/));
  },

  lowercase: plain((text) => text === text.toLowerCase(), { textOnly: true }),
  uppercase: plain((text) => text === text.toUpperCase(), { textOnly: true }),
  alpha: madeOf(/^[\p{L}\p{M}]+$/u, /^[a-z]+$/i, { textOnly: true }),
  alpha_num: madeOf(/^[\p{L}\p{M}\p{N}]+$/u, /^[a-z\d]+$/i),
  alpha_dash: madeOf(/^[\p{L}\p{M}\p{N}_-]+$/u, /^[\w-]+$/),
  regex: (rule, field) => field.rules.push(matching('regex', patternOf(rule))),
};
