import { checkOptions, type Expectation } from './options';
import type { Plan } from './rules/rule-set';
import type { Attempt, Failure, Fields } from './rules/rule';
import type { Settings } from './settings';
import { countBytes, MAX_CHARACTERS, normalizeWithin } from './text';
import { classify } from './topologies/topology';

export interface CheckOptions {
  /** The old password. The distance is checked when it is given. */
  current?: string;
  /** The password as typed a second time. It is compared when it is given. */
  confirmation?: string;
  /** What is known of the user, such as a name and an e-mail address. */
  fields?: Fields;
  locale?: string;
}

/** A value to judge, and what came with it. All of it may come straight from a request. */
export interface Submission {
  readonly value: unknown;
  /** Wrapped, to tell a value that is wanted but missing from one that is not wanted. */
  readonly current?: { readonly value: unknown } | undefined;
  readonly confirmation?: { readonly value: unknown } | undefined;
  readonly fields?: Fields | undefined;
  readonly secretFields?: readonly string[];
  readonly locale?: string | undefined;
  /** The field's path, then any pattern that matched it. Default `['password']`. */
  readonly paths?: readonly string[];
  readonly origin?: unknown;
  /** The request that it came in, which may hold more submissions. */
  readonly request?: object;
}

/** An attempt and what is wrong with it so far. A value that cannot be read gives no attempt. */
export interface Reading {
  readonly attempt?: Attempt;
  readonly failures: Failure[];
}

// These may be a user's input, for the rules to judge. Only a mistyped name is the caller's fault.
const judgedLater: Expectation = ['anything', () => true];

const CHECK_OPTIONS = {
  current: judgedLater,
  confirmation: judgedLater,
  fields: judgedLater,
  locale: judgedLater,
};

export function toSubmission(value: unknown, options?: CheckOptions): Submission {
  if (options === undefined) return { value };
  checkOptions('check', options, CHECK_OPTIONS);
  const { current, confirmation, fields, locale } = options;
  return {
    value,
    current: current === undefined ? undefined : { value: current },
    confirmation: confirmation === undefined ? undefined : { value: confirmation },
    fields,
    locale,
  };
}

/** The value in NFC, or the one failure that stops it from being judged. */
export function readText(
  value: unknown,
  maxLength = MAX_CHARACTERS,
  maxBytes = Infinity,
): string | Failure {
  if (value === undefined || value === null || value === '') return { code: 'required' };
  if (typeof value !== 'string') return { code: 'not_string' };
  const normalized = normalizeWithin(value, maxLength);
  if (normalized === undefined) return { code: 'too_long', values: { max: maxLength } };
  // A UTF-16 unit is at most three bytes, so most values need no encoding.
  if (value.length * 3 > maxBytes && countBytes(value) > maxBytes) {
    return { code: 'too_many_bytes', values: { max: maxBytes } };
  }
  return normalized;
}

export function readSubmission(
  submission: Submission,
  plan: Plan,
  { unicode, locale, emit }: Settings,
  isOpen: Attempt['isOpen'] = () => true,
): Reading {
  const { value, current, confirmation } = submission;
  const normalized = readText(value, plan.maxLength, plan.maxBytes);
  if (typeof normalized !== 'string') return { failures: [normalized] };

  const failures: Failure[] = [];
  if (confirmation && confirmation.value !== value) failures.push({ code: 'confirmed' });

  // The old password was set under an older policy, so only the general limit applies to it.
  const old = current && readText(current.value);
  if (typeof old === 'object') {
    failures.push({ ...old, code: 'topo_dist', key: old.code, about: ['current_password'] });
  }

  const attempt: Attempt = {
    password: value as string,
    normalized,
    topology: classify(normalized, unicode),
    current: typeof old === 'string' ? (current?.value as string) : undefined,
    currentTopology: typeof old === 'string' ? classify(old, unicode) : undefined,
    fields: submission.fields ?? {},
    secretFields: submission.secretFields ?? [],
    locale: submission.locale ?? locale,
    isOpen,
    emit,
    origin: submission.origin,
  };
  return { attempt, failures };
}
