// What the field uses of the `/common` module. The page hands it in, so that its lists stay out of
// the field's bundle.
import type { EstimatorRule, FieldConfig } from '../core/field-config';
import { isRecord, type Expectation } from '../core/options';
import type { Rule } from '../core/rules/rule';

/** The `/common` module, as `import()` gives it. */
export interface Estimator {
  estimatePassword: (
    password: string,
    options?: { words?: readonly string[] },
  ) => { bits: number; parts: readonly { kind: string; start: number; end: number }[] };
  suggestPassphrase: () => string;
  notCommon: (options?: { minBits?: number; words?: readonly string[] }) => Rule;
  notContextual: (options?: { words?: readonly string[] }) => Rule;
  notLikeCurrent: () => Rule;
}

const FACTORIES = new Map<string, 'notCommon' | 'notContextual' | 'notLikeCurrent'>([
  ['common', 'notCommon'],
  ['context', 'notContextual'],
  ['like_current', 'notLikeCurrent'],
]);

export const anEstimator: Expectation = [
  'the module express-password-topology/common',
  (value) =>
    isRecord(value) &&
    ['estimatePassword', 'suggestPassphrase', ...FACTORIES.values()].every(
      (name) => typeof value[name] === 'function',
    ),
];

/** The server's rules that rest on the estimate, made again with the server's options. */
export function rulesOf(estimator: Estimator, config: FieldConfig): Rule[] {
  // An older server gives only the codes.
  const wanted: EstimatorRule[] =
    config.estimatorRules ?? config.serverRules.map((code) => ({ code, options: {} }));
  return wanted.flatMap(({ code, options }) => {
    const name = FACTORIES.get(code);
    return name ? [estimator[name](options)] : [];
  });
}
