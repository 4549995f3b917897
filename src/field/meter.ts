// How far a password is from the server's bar, and why.
import type { ReadOptions } from '../core/read-password';
import type { Phrasebook } from '../core/messages/phrasebook';
import { wordsOf } from '../core/rules/personal-words';
import type { Rule } from '../core/rules/rule';
import { SHARES_ESTIMATE, type Line } from './checklist';
import type { Estimator } from './estimator';
import { CHOOSE_ANOTHER } from './refusal';

export interface MeterReading {
  bits: number;
  /** From 0 to `max`, which it reaches only if the password is hard enough to guess. */
  value: number;
  max: number;
  reason: string;
}

export type Meter = (password: string, lines: readonly Line[], form: ReadOptions) => MeterReading;

// A bar that is nearly full would look full.
const MOST_WHILE_REFUSED = 0.9;

/** `rules` are the server's. Where none is a notCommon(), the meter advises against the default bar. */
export function createMeter(
  estimator: Estimator,
  rules: readonly Rule[],
  words: Phrasebook,
): Meter {
  const bars = rules.flatMap(({ common }) => common ?? []);
  const max = Math.max(
    ...(bars.length > 0 ? bars : [estimator.notCommon().common]).map((bar) => bar?.minBits ?? 0),
  );
  const commonWords = bars.flatMap((bar) => bar.words);
  const siteWords = rules.flatMap(({ contextual }) => contextual?.words ?? []).flatMap(wordsOf);

  function explain(weakParts: readonly string[]): string {
    const [first, second] = weakParts.map((part) => words.say([`field.reason.${part}`]));
    if (!first) return words.say(['field.meter_low']);
    const parts = second ? words.say(['field.reason.both'], { first, second }) : first;
    return words.say(['field.reason'], { parts });
  }

  return (password, lines, form) => {
    const text = password.trim();
    if (!text) return { bits: 0, value: 0, max, reason: words.say(['field.meter_empty']) };
    const unmet = lines.filter(({ state }) => state === 'unmet').map(({ code }) => code);
    const personal = unmet.filter((code) => SHARES_ESTIMATE.includes(code));
    const extra = personal.length > 0 ? [...siteWords, ...wordsOfForm(form)] : [];
    const { bits, parts } = estimator.estimatePassword(text, { words: [...commonWords, ...extra] });

    if (unmet.includes('pwned') || unmet.includes('blocklist')) {
      return { bits, value: 0, max, reason: words.say(['field.meter_known']) };
    }
    // notCommon() holds a short password to a lower bar, so its verdict counts, and not the bits.
    const isJudged =
      bars.length > 0 && lines.some(({ code, state }) => code === 'too_short' && state === 'met');
    if ((isJudged || bits >= max) && !unmet.some((code) => CHOOSE_ANOTHER.includes(code))) {
      const key = unmet.length > 0 ? 'field.meter_almost' : 'field.meter_full';
      return { bits, value: max, max, reason: words.say([key]) };
    }
    const reason = explain(personal.length > 0 ? personal : weakPartsOf(text, parts));
    return { bits, value: Math.min(bits, max * MOST_WHILE_REFUSED), max, reason };
  };
}

/** The words of the current password and of the user's details. */
function wordsOfForm({ current, fields = {}, secretFields = [] }: ReadOptions): string[] {
  const details = Object.entries(fields).filter(([name]) => !secretFields.includes(name));
  return [current, ...details.map(([, value]) => value)]
    .filter((value) => typeof value === 'string')
    .flatMap(wordsOf);
}

/** The kinds of guessable part, with the one that covers the most text first. */
function weakPartsOf(
  text: string,
  parts: ReturnType<Estimator['estimatePassword']>['parts'],
): string[] {
  const covered = new Map<string, number>();
  const hasSeveralWords = parts.filter(({ kind }) => kind === 'word').length > 1;
  for (const { kind, start, end } of parts) {
    if (kind === 'other') continue;
    const isYear = kind === 'date' && /^(?:19|20)\d\d$/.test(text.slice(start, end));
    const name = isYear ? 'year' : kind === 'word' && hasSeveralWords ? 'words' : kind;
    covered.set(name, (covered.get(name) ?? 0) + end - start);
  }
  return [...covered].sort(([, a], [, b]) => b - a).map(([name]) => name);
}
