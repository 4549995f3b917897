import { setImmediate as nextTurn } from 'node:timers/promises';
import { validationResult, type ValidationChain } from 'express-validator';
import type { Failure, Issue } from '../core/messages/issues';
import { MAX_CHARACTERS, normalizeWithin } from '../core/text';
import { listChain } from '../express/issue-chain';
import type { BodyField, SentField } from '../express/request';
import { optionsFrom } from '../express/request-options';
import type { Engine, JudgeOptions } from '../policy/engine';
import { batchesOf } from '../runtime/batches';
import { keysOf, type FieldSpec } from './field';
import { pathsForWords } from './paths';

// Only runs of combining marks make normalising slow, and no language has one this long.
const LONG_RUN_OF_MARKS = /(?<!\p{M})\p{M}{256}/u;

// Other requests get a turn of the event loop after this many items of a list.
const ITEMS_PER_TURN = 250;

/** What the fields of one `validate()` share. */
export interface Form {
  readonly engine: Engine;
  /** The paths with a wildcard that the form has messages or display names for. */
  readonly wordedPatterns: readonly string[];
  readonly maxItems: number;
}

/** The chain for one field: each item goes through the rules, and then all through the queries. */
export function fieldChain(field: FieldSpec, form: Form): ValidationChain {
  const { engine, wordedPatterns, maxItems } = form;
  const { maxLength = limitOf(field), maxBytes, currentField, repeatedIn: confirmField } = field;
  const report = field.bail ? 'first' : undefined;

  async function optionsFor(found: BodyField): Promise<JudgeOptions> {
    return {
      ...(await optionsFrom(found, { currentField, confirmField })),
      // The rule `confirmed` compares it, in the order that the rules were written.
      confirmation: undefined,
      paths: pathsForWords(found.paths, wordedPatterns),
    };
  }

  const refuse = async (failure: Failure, found: BodyField): Promise<Issue[]> =>
    engine.refuse(failure, await optionsFor(found));

  async function judgeItem(item: SentField): Promise<Issue[]> {
    const { value } = item;
    if (skipsRules(field, value)) return [];
    const isScalar = typeof value === 'number' || typeof value === 'boolean';
    const text = isScalar && !field.textOnly ? String(value) : value;
    const failure = whyUnreadable(field, maxLength, text);
    if (failure) return refuse({ ...failure, keys: keysOf(failure.code) }, item);

    const rules = field.rules.map((rule) => (typeof rule === 'function' ? rule(item) : rule));
    const ruleSet = { rules, report, maxLength, maxBytes, verbatim: !field.isPassword } as const;
    return (await engine.judge(text, ruleSet, await optionsFor(item))).issues;
  }

  async function findIssues(items: SentField[]): Promise<Issue[][]> {
    const issues = new Map<SentField, Issue[]>();
    for (const some of batchesOf(items, ITEMS_PER_TURN)) {
      if (issues.size > 0) await nextTurn();
      await Promise.all(some.map(async (item) => issues.set(item, await judgeItem(item))));
    }
    for (const query of field.queries) {
      const passing = withoutEarlierErrors(
        items.filter((item) => issues.get(item)?.length === 0 && !skipsRules(field, item.value)),
      );
      const failures = await query(passing);
      for (const [index, item] of passing.entries()) {
        const failure = failures[index];
        if (failure) issues.set(item, await refuse(failure, item));
      }
    }
    return items.map((item) => issues.get(item) ?? []);
  }

  return listChain(field.path, findIssues, {
    maxItems,
    refuse: (list) => refuse({ code: 'too_many_items', values: { max: maxItems } }, list),
  });
}

/** Leaves out the items that an earlier chain has refused. */
function withoutEarlierErrors(items: SentField[]): SentField[] {
  const errors = validationResult(items[0]?.req ?? {}).array();
  const failed = new Set(errors.map((error) => error.type === 'field' && error.path));
  return items.filter(({ paths }) => !failed.has(paths[0] ?? ''));
}

/** The most characters: the general limit, unless the field is no password and its own `max` is higher. */
function limitOf({ declaredLength = 0, rules }: FieldSpec): number {
  const judgesPassword = rules.some((rule) => 'kind' in rule && rule.kind);
  return judgesPassword ? MAX_CHARACTERS : Math.max(MAX_CHARACTERS, declaredLength);
}

/** As in Laravel, a field that is left empty is not checked unless a rule insists on it. */
function skipsRules(field: FieldSpec, value: unknown): boolean {
  const { presence, nullable, sometimes, mustAccept, refusesEmpty } = field;
  if (field.unchecked || (value === undefined && sometimes)) return true;
  if (presence === 'required' || mustAccept) return false;
  if (nullable) return value === undefined || value === null || value === '';
  return !presence && (value === undefined || (value === '' && !refusesEmpty));
}

/** Why the rules cannot run on a value: it is missing, no text, or too long. */
function whyUnreadable(field: FieldSpec, maxLength: number, value: unknown): Failure | undefined {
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
