import { validationResult, type ValidationChain } from 'express-validator';
import type { Failure, Issue } from '../core/messages/issues';
import { MAX_CHARACTERS, normalizeWithin } from '../core/text';
import { issueChain } from '../express/issue-chain';
import type { BodyField } from '../express/request';
import { optionsFrom } from '../express/request-options';
import type { Engine } from '../policy/engine';
import { keysOf, type FieldRule, type FieldSpec } from './field';
import { pathsForWords } from './paths';

// Only runs of combining marks make normalising slow, and no language has one this long.
const LONG_RUN_OF_MARKS = /(?<!\p{M})\p{M}{256}/u;

/** `wordedPatterns` are the paths with a wildcard that the form has messages or names for. */
export function fieldChain(
  engine: Engine,
  field: FieldSpec,
  wordedPatterns: readonly string[],
): ValidationChain {
  const { maxLength = limitOf(field), maxBytes, currentField, repeatedIn: confirmField } = field;
  const reading = { maxLength, maxBytes, verbatim: !field.isPassword };

  return issueChain(field.path, async (value, found) => {
    if (isLetOff(field, value)) return [];
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    const text = isScalar && !field.textOnly ? String(value) : value;
    const options = await optionsFrom(found, { currentField, confirmField });
    // Its own rule compares it, in the order that the rules were written.
    options.confirmation = undefined;
    options.paths = pathsForWords(found.paths, wordedPatterns);

    const failure = firstFailure(field, maxLength, text);
    if (failure) return engine.refuse({ ...failure, keys: keysOf(failure.code) }, options);

    async function judge(list: readonly FieldRule[], report?: 'first'): Promise<Issue[]> {
      const rules = list.map((rule) =>
        typeof rule === 'function' ? rule({ ...found, value }) : rule,
      );
      return (await engine.judge(text, { ...reading, rules, report }, options)).issues;
    }
    const issues = await judge(field.rules, field.bail ? 'first' : undefined);
    const isDone = issues.length > 0 || field.queries.length === 0 || hasFailedEarlier(found);
    return isDone ? issues : judge(field.queries, 'first');
  });
}

const hasFailedEarlier = ({ req, paths }: BodyField): boolean =>
  validationResult(req)
    .array()
    .some((error) => error.type === 'field' && error.path === paths[0]);

/** The general limit, unless the field is no password and its own `max` is higher. */
function limitOf({ declaredLength = 0, rules }: FieldSpec): number {
  const judgesPassword = rules.some((rule) => 'kind' in rule && rule.kind);
  return judgesPassword ? MAX_CHARACTERS : Math.max(MAX_CHARACTERS, declaredLength);
}

/** As in Laravel, a field that is left empty is not checked unless a rule insists on it. */
function isLetOff(field: FieldSpec, value: unknown): boolean {
  const { presence, nullable, sometimes, mustAccept, refusesEmpty } = field;
  if (field.unchecked || (value === undefined && sometimes)) return true;
  if (presence === 'required' || mustAccept) return false;
  if (nullable) return value === undefined || value === null || value === '';
  return !presence && (value === undefined || (value === '' && !refusesEmpty));
}

/** What stops a value before its rules, where that differs from how a password is read. */
function firstFailure(field: FieldSpec, maxLength: number, value: unknown): Failure | undefined {
  // PHP trims a NUL too. In a password it is a bad character.
  const blank = field.isPassword ? /^\s*$/ : /^[\s\0]*$/;
  const isAbsent = value === undefined || value === null;
  const isBlank = isAbsent || (typeof value === 'string' && blank.test(value));
  if (isBlank && field.presence === 'required') return { code: 'required' };
  if (isBlank && field.mustAccept) return { code: 'accepted' };
  if (isAbsent && field.presence) return { code: 'required' };
  if (typeof value !== 'string') return { code: 'not_string' };
  if (isWithin(value, maxLength)) return undefined;
  // The field's own limit is the one that the person has to meet.
  const max = Math.min(field.declaredLength ?? Infinity, maxLength);
  return { code: 'too_long', values: { max } };
}

function isWithin(text: string, maxLength: number): boolean {
  const isSlowToNormalize = maxLength > MAX_CHARACTERS && LONG_RUN_OF_MARKS.test(text);
  return !isSlowToNormalize && normalizeWithin(text, maxLength) !== undefined;
}
