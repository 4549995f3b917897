// What a page gives to attachPasswordField, and what it gets back.
import type { FieldConfig } from '../core/field-config';
import type { Issue } from '../core/messages/issues';
import { aFunction, anArrayOf, checkOptions, checkValue, either, isRecord } from '../core/options';
import type { Expectation } from '../core/options';
import { aRule, isPromiseLike, type Rule } from '../core/rules/rule';
import { anEstimator, type Estimator } from './estimator';

export interface PasswordFieldOptions {
  /** More rules to run as the person types. One that is a promise starts when it has loaded. */
  rules?: readonly (Rule | PromiseLike<Rule>)[];
  /**
   * The `/common` module, or a promise of it. It brings the meter, the button that suggests a
   * passphrase, and the server's notCommon(), notContextual() and notLikeCurrent().
   */
  estimator?: Estimator | PromiseLike<Estimator>;
  /** The element to put the panel in. By default it goes below the input. */
  container?: Element;
  /** Called at the start, and whenever `ok` or `bits` changes. */
  onChange?: (state: PasswordFieldState) => void;
}

export interface PasswordFieldState {
  /** Whether all that the browser can check is met. */
  ok: boolean;
  /** The estimate of the password, or `null` while there is no estimator. */
  bits: number | null;
}

/** An entry of the 422's `errors`, or an issue from `admit()`, which has no `field`. */
export interface PasswordFieldError extends Issue {
  field?: string | null;
}

export interface PasswordField {
  /**
   * Shows the errors that are about this input, in place of any earlier ones.
   *
   * @param errors The 422's `errors`, or the issues of `admit()`. An empty array clears them.
   * @throws `ERR_INVALID_OPTION` if that is not an array of objects.
   */
  showErrors: (errors: readonly PasswordFieldError[]) => void;
  /** Removes all that was added, and gives the input its attributes back. */
  destroy: () => void;
}

const anInputInPage: Expectation = [
  'an <input> element that has a parent',
  (value) => isRecord(value) && value.localName === 'input' && !!value.parentNode,
];
const aConfig: Expectation = [
  'what policy.fieldConfig() gives',
  (value) => isRecord(value) && Array.isArray(value.requirements) && isRecord(value.limits),
];
const aPromise: Expectation = ['a promise of one', isPromiseLike];

export function checkArguments(
  input: HTMLInputElement,
  config: FieldConfig,
  options: PasswordFieldOptions,
): void {
  checkValue('attachPasswordField: the input', input, anInputInPage);
  checkValue('attachPasswordField: the config', config, aConfig);
  checkOptions('attachPasswordField', options, {
    rules: anArrayOf(either(aRule, aPromise)),
    estimator: either(anEstimator, aPromise),
    container: ['an element', (value) => isRecord(value) && typeof value.localName === 'string'],
    onChange: aFunction,
  });
}
