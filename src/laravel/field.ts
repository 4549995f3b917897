import type { Rule } from '../core/rules/rule';
import type { BodyField } from '../express/request';
import type { WrittenRule } from './parse';

/** What the rules of one field add up to. Each entry of a rule table fills in its part. */
export interface FieldSpec {
  readonly path: string;
  /** Whether `min`, `max`, `size` and `between` go by value, not by length. */
  readonly numeric: boolean;
  /** A rule that reads the request is made anew for each value. */
  readonly rules: (Rule | ((sent: SentField) => Rule))[];
  /** `required` refuses a blank value. `judged` refuses an absent one, unless that is let off. */
  presence?: 'required' | 'judged';
  /** Whether it holds a new password, whose ends earn nothing and whose characters are checked. */
  isPassword?: boolean;
  mustAccept?: boolean;
  nullable?: boolean;
  sometimes?: boolean;
  bail?: boolean;
  /** Whether a JSON number or boolean is the wrong type. */
  textOnly?: boolean;
  /** The longest text that the field's own rules speak of. */
  declaredLength?: number;
  /** Limits that stop a value from being judged at all. */
  maxLength?: number;
  maxBytes?: number;
  currentField?: string;
  /** The field that repeats this one, which is therefore no personal detail. */
  repeatedIn?: string;
}

export type RuleTable = Readonly<Record<string, (rule: WrittenRule, field: FieldSpec) => void>>;

/** A field of a request, with its value as it was sent. */
export interface SentField extends BodyField {
  readonly value: unknown;
}

/** The same rule, whose message can also be overridden by the rule string that it was written as. */
export const writtenAs = (name: string, rule: Rule): Rule => ({
  ...rule,
  keys: [...(rule.keys ?? [rule.code]), name],
});
