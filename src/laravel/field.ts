import type { Attempt, Rule } from '../core/rules/rule';
import type { Place } from '../express/issue-chain';
import type { WrittenRule } from './parse';

/** What the rules of one field add up to. Each entry of a rule table fills in its part. */
export interface FieldSpec {
  readonly path: string;
  /** Whether `min`, `max`, `size` and `between` go by value, not by length. */
  readonly numeric: boolean;
  readonly rules: Rule[];
  /** `required` refuses a blank value. `judged` refuses an absent one, unless that is let off. */
  presence?: 'required' | 'judged';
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

/** The request and the value as it was sent, which a rule string's attempt carries along. */
export interface Origin extends Place {
  readonly value: unknown;
}

export const originOf = ({ origin }: Attempt): Origin => origin as Origin;
