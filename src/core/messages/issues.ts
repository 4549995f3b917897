import type { Submission } from '../read';
import type { Candidate } from '../hints/search';
import { toHint, type Hint } from '../hints/words';
import type { Message, Phrasebook } from './phrasebook';
import type { Failure, Rule, Verdict } from '../rules/rule';
import type { Settings } from '../settings';

export interface Issue {
  code: string;
  message: string;
  hint?: Hint;
}

export interface CheckResult {
  ok: boolean;
  issues: Issue[];
}

const DEFAULT_PATHS = ['password'];

export function toFailure(rule: Rule, verdict: Verdict): Failure | undefined {
  if (verdict === true) return undefined;
  return verdict === false ? rule : { ...rule, ...verdict };
}

export const isTopologyFailure = ({ kind }: Failure): boolean => kind === 'topology';

/** Whether a failure counts. In monitor mode a topology rule's does not: it is only reported. */
export const isEnforced = (failure: Failure, { monitor }: Settings): boolean =>
  !(monitor && isTopologyFailure(failure));

export const deservesHint = (failures: readonly Failure[], settings: Settings): boolean =>
  settings.hints && !settings.monitor && failures.length > 0 && failures.every(isTopologyFailure);

/** Fills in a message, with the display names of the field and of any `other` field. */
export function phrase(
  phrasebook: Phrasebook,
  keys: readonly string[],
  { values = {} }: Pick<Failure, 'values'>,
  fallback?: Message,
  paths: readonly string[] = DEFAULT_PATHS,
): string {
  const other = phrasebook.name([String(values.other ?? '')]);
  return phrasebook.say(keys, { ...values, other, attribute: phrasebook.name(paths) }, fallback);
}

/** Reports each failure as an event, and puts the enforced ones into words. */
export function toIssues(
  failures: readonly Failure[],
  wayOut: Candidate | undefined,
  submission: Submission,
  settings: Settings,
): Issue[] {
  const { paths = DEFAULT_PATHS, locale = settings.locale } = submission;
  const issues: Issue[] = [];
  for (const failure of failures) {
    const { code, key = code, alias = code, about = paths, advice = [] } = failure;
    const enforced = isEnforced(failure, settings);
    settings.emit({ type: enforced ? 'rejected' : 'would_reject', code, field: paths.at(-1) });
    if (!enforced) continue;

    const phrasebook = settings.wording.phrasebook(locale);
    const names = [key, code, alias];
    const keys = [...about.flatMap((path) => names.map((name) => `${path}.${name}`)), ...names];
    if (!failure.message) keys.push('invalid');
    const message = [phrase(phrasebook, keys, failure, failure.message, about), ...advice].join(
      ' ',
    );
    const hint = wayOut && issues.length === 0 && toHint(wayOut, phrasebook);
    issues.push(hint ? { code, message, hint } : { code, message });
  }
  return issues;
}

/** An issue as one text, for places that have no room for a hint beside the message. */
export const withHintWords = ({ message, hint }: Issue): string =>
  hint ? `${message} ${hint.message}` : message;
