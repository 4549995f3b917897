import type { Rule } from './rule';
import { farFromCurrent, openTopology } from './topology';
import type { Settings } from '../settings';
import { MAX_CHARACTERS } from '../text';

/** What a value is held to. Each way into the policy is a plan over the same rules. */
export interface Plan {
  readonly maxLength: number;
  readonly maxBytes: number;
  readonly rules: readonly Rule[];
  /** Stop at the first failure. */
  readonly bail?: boolean;
}

export const planOf = (...rules: Rule[]): Plan => ({
  maxLength: MAX_CHARACTERS,
  maxBytes: Infinity,
  rules,
});

export function wholePolicy(settings: Settings): Plan {
  const { minLength, maxLength, maxBytes } = settings;
  const longEnough: Rule = {
    code: 'too_short',
    values: { min: minLength },
    check: (_, { topology }) => topology.length >= minLength,
  };
  return {
    maxLength,
    maxBytes,
    rules: [longEnough, openTopology(settings), farFromCurrent(settings), ...settings.rules],
  };
}
