// All that the browser can tell of a password, from the rules and the estimator that have loaded.
import type { FieldConfig } from '../core/field-config';
import type { ReadOptions } from '../core/read-password';
import type { Phrasebook } from '../core/messages/phrasebook';
import { checkValue } from '../core/options';
import { isPromiseLike } from '../core/rules/rule';
import { createChecklist, isOk, type Line } from './checklist';
import { anEstimator, rulesOf, type Estimator } from './estimator';
import { createMeter, type Meter, type MeterReading } from './meter';
import type { PasswordFieldOptions } from './options';

export interface Advisor {
  readonly phrasebook: Phrasebook;
  /** `refused` are the codes that the server has given for this very password. */
  advise(
    password: string,
    form: ReadOptions,
    refused?: readonly string[],
  ): { lines: Line[]; reading: MeterReading | undefined };
  /** A passphrase that passes all that the browser can check, if the policy leaves room for one. */
  suggest(form: ReadOptions): string | undefined;
}

// A passphrase may be too long for the policy, or hold the user's name.
const SUGGESTION_TRIES = 20;

/** `onLoad` hears of each rule or estimator that was given as a promise, once it is in use. */
export function createAdvisor(
  config: FieldConfig,
  options: Pick<PasswordFieldOptions, 'rules' | 'estimator'>,
  onLoad: () => void,
): Advisor {
  const checklist = createChecklist(config);
  let estimator: Estimator | undefined;
  let meter: Meter | undefined;

  function useEstimator(loaded: Estimator): void {
    checkValue('attachPasswordField: "estimator"', loaded, anEstimator);
    const rules = rulesOf(loaded, config);
    rules.forEach(checklist.add);
    meter = createMeter(loaded, rules, checklist.phrasebook);
    estimator = loaded;
  }

  for (const rule of options.rules ?? []) {
    if (isPromiseLike(rule)) void rule.then(checklist.add).then(onLoad);
    else checklist.add(rule);
  }
  if (isPromiseLike(options.estimator)) {
    // If it fails to load, the server still checks its rules.
    void options.estimator.then(useEstimator, () => undefined).then(onLoad);
  } else if (options.estimator) useEstimator(options.estimator);

  return {
    phrasebook: checklist.phrasebook,
    advise(password, form, refused) {
      const lines = checklist.linesFor(password, form, refused);
      return { lines, reading: meter?.(password, lines, form) };
    },
    suggest(form) {
      for (let tries = 0; estimator && tries < SUGGESTION_TRIES; tries++) {
        const passphrase = estimator.suggestPassphrase();
        if (isOk(checklist.linesFor(passphrase, form))) return passphrase;
      }
      return undefined;
    },
  };
}
