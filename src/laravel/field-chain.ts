import type { ValidationChain } from 'express-validator';
import type { Failure } from '../core/messages/issues';
import { MAX_CHARACTERS, normalizeWithin } from '../core/text';
import { issueChain } from '../express/issue-chain';
import { optionsFrom } from '../express/request-options';
import type { Engine } from '../policy/engine';
import type { FieldSpec } from './field';

// Only runs of combining marks make normalising slow, and no language has one this long.
const LONG_RUN_OF_MARKS = /(?<!\p{M})\p{M}{256}/u;

export function fieldChain(engine: Engine, field: FieldSpec): ValidationChain {
  const { maxLength = limitOf(field), maxBytes, currentField, repeatedIn: confirmField } = field;
  const report = field.bail ? 'first' : undefined;

  return issueChain(field.path, async (value, found) => {
    if (isLetOff(field, value)) return [];
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    const text = isScalar && !field.textOnly ? String(value) : value;
    const options = await optionsFrom(found, { currentField, confirmField });
    // Its own rule compares it, in the order that the rules were written.
    options.confirmation = undefined;

    const failure = firstFailure(field, maxLength, text);
    if (failure) return engine.refuse(failure, options);
    const rules = field.rules.map((rule) =>
      typeof rule === 'function' ? rule({ ...found, value }) : rule,
    );
    const ruleSet = { rules, maxLength, maxBytes, report, verbatim: !field.isPassword } as const;
    return (await engine.judge(text, ruleSet, options)).issues;
  });
}

/** The general limit, unless the field is no password and its own `max` is higher. */
function limitOf({ declaredLength = 0, rules }: FieldSpec): number {
  const judgesPassword = rules.some((rule) => 'kind' in rule && rule.kind);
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
function firstFailure(field: FieldSpec, maxLength: number, value: unknown): Failure | undefined {
  const isBlank =
    value === undefined || value === null || (typeof value === 'string' && !value.trim());
  if (isBlank && field.presence === 'required') return { code: 'required' };
  if (isBlank && field.mustAccept) return { code: 'accepted' };
  if (value === null && !field.presence) return { code: 'not_string' };
  if (typeof value !== 'string' || isWithin(value, maxLength)) return undefined;
  // The field's own limit is the one that the person has to meet.
  const max = Math.min(field.declaredLength ?? Infinity, maxLength);
  return { code: 'too_long', keys: ['too_long', 'max'], values: { max } };
}

function isWithin(text: string, maxLength: number): boolean {
  const isSlowToNormalize = maxLength > MAX_CHARACTERS && LONG_RUN_OF_MARKS.test(text);
  return !isSlowToNormalize && normalizeWithin(text, maxLength) !== undefined;
}
