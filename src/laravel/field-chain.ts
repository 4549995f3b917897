import type { ValidationChain } from 'express-validator';
import { toIssues } from '../core/messages/issues';
import type { Plan } from '../core/rules/rule-set';
import type { Failure } from '../core/rules/rule';
import { MAX_CHARACTERS, normalizeWithin } from '../core/text';
import { judge } from '../policy/judge';
import { issueChain } from '../express/issue-chain';
import { submissionFrom, type HttpEngine } from '../express/submission';
import type { FieldSpec, Origin } from './field';

// Only runs of combining marks make normalising slow, and no language has one this long.
const LONG_RUN_OF_MARKS = /(?<!\p{M})\p{M}{256}/u;

export function fieldChain(engine: HttpEngine, field: FieldSpec): ValidationChain {
  const plan: Plan = {
    maxLength: field.maxLength ?? limitOf(field),
    maxBytes: field.maxBytes ?? Infinity,
    rules: field.rules,
    bail: field.bail,
  };

  return issueChain(field.path, async (value, place) => {
    if (isLetOff(field, value)) return [];
    const origin: Origin = { ...place, value };
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    const text = isScalar && !field.textOnly ? String(value) : value;
    const companions = { currentField: field.currentField, confirmField: field.repeatedIn };
    const submission = {
      ...(await submissionFrom(engine, text, place, companions)),
      // Its own rule compares it, in the order that the rules were written.
      confirmation: undefined,
      origin,
    };

    const failure = firstFailure(field, plan, text);
    if (failure) return toIssues([failure], undefined, submission, engine.settings);
    return (await judge(engine, plan, submission)).issues;
  });
}

/** The general limit, unless the field is no password and its own `max` is higher. */
function limitOf({ declaredLength = 0, rules }: FieldSpec): number {
  const judgesPassword = rules.some(({ kind }) => kind);
  return judgesPassword ? MAX_CHARACTERS : Math.max(MAX_CHARACTERS, declaredLength);
}

/** As in Laravel, a field that is left empty is not checked unless a rule insists on it. */
function isLetOff(
  { presence, nullable, sometimes, mustAccept }: FieldSpec,
  value: unknown,
): boolean {
  if (value === undefined && sometimes) return true;
  if (presence === 'required' || mustAccept) return false;
  if (nullable) return value === undefined || value === null || value === '';
  return !presence && (value === undefined || value === '');
}

/** What stops a value before its rules, where that differs from how a password is read. */
function firstFailure(field: FieldSpec, plan: Plan, value: unknown): Failure | undefined {
  const isBlank =
    value === undefined || value === null || (typeof value === 'string' && !value.trim());
  if (isBlank && field.presence === 'required') return { code: 'required' };
  if (isBlank && field.mustAccept) return { code: 'accepted' };
  if (value === null && !field.presence) return { code: 'not_string' };
  if (typeof value !== 'string' || isWithin(value, plan.maxLength)) return undefined;
  // The field's own limit is the one that the person has to meet.
  const max = Math.min(field.declaredLength ?? Infinity, plan.maxLength);
  return { code: 'too_long', alias: 'max', values: { max } };
}

function isWithin(text: string, maxLength: number): boolean {
  const isSlowToNormalize = maxLength > MAX_CHARACTERS && LONG_RUN_OF_MARKS.test(text);
  return !isSlowToNormalize && normalizeWithin(text, maxLength) !== undefined;
}
