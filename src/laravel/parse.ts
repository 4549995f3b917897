import { PasswordPolicyError } from '../core/errors';

/** A rule as it was written: `between:1,5` has the name `between` and the argument `1,5`. */
export interface WrittenRule {
  readonly name: string;
  readonly argument: string | undefined;
}

export const invalidRule = ({ name }: WrittenRule, needs: string): PasswordPolicyError =>
  new PasswordPolicyError('ERR_INVALID_RULE', `The rule "${name}" needs ${needs}.`);

export function parseRule(text: string): WrittenRule {
  const colon = text.indexOf(':');
  if (colon < 0) return { name: text.trim(), argument: undefined };
  return { name: text.slice(0, colon).trim(), argument: text.slice(colon + 1).trim() };
}

/** The argument's comma-separated items. As in Laravel, an item in double quotes may hold a comma. */
export function items({ argument }: WrittenRule): string[] {
  if (!argument) return [];
  return Array.from(
    `,${argument}`.matchAll(/,\s*(?:"((?:[^"]|"")*)"\s*(?=,|$)|([^,]*))/g),
    (match) => (match[1] === undefined ? (match[2] ?? '').trim() : match[1].replaceAll('""', '"')),
  );
}

export function numbersOf(rule: WrittenRule, count: number): number[] {
  const numbers = items(rule).map((item) => (item === '' ? NaN : Number(item)));
  if (numbers.length === count && numbers.every(Number.isFinite)) return numbers;
  throw invalidRule(rule, count === 1 ? 'a number' : `${count} numbers`);
}

export function fieldOf(rule: WrittenRule): string {
  const [field, ...more] = items(rule);
  if (!field || more.length > 0) throw invalidRule(rule, 'the name of one field');
  return field;
}

export function noArgument(rule: WrittenRule): void {
  if (rule.argument !== undefined) throw invalidRule(rule, 'no argument');
}

/** Reads a PHP pattern such as `/^[a-z]+$/i`. */
export function patternOf(rule: WrittenRule): RegExp {
  const [, , source, flags = ''] = /^([^\w\s\\])(.*)\1([imsuD]*)$/s.exec(rule.argument ?? '') ?? [];
  const needs =
    'a pattern such as /^[a-z]+$/i that JavaScript reads alike. If it has a "|", give the rules as an array';
  // JavaScript would take these PHP escapes and classes for plain letters.
  if (source === undefined || /(?<!\\)(?:\\\\)*\\[AZzhRKQ]|\[:\w+:\]/.test(source)) {
    throw invalidRule(rule, needs);
  }
  const unicode = flags.includes('u') || /\\p/i.test(source);
  // In Unicode mode it wants braces in `\pL`, and refuses needless escapes such as `\_`.
  const adapted = source.replace(
    /\\(?:([pP])([A-Z])|(.))/gs,
    (escape, p?: string, name?: string, other?: string) => {
      if (p) return `\\${p}{${name ?? ''}}`;
      const code = other?.charCodeAt(0).toString(16) ?? '';
      return /[ !"#%&',:;<=>@_`~-]/.test(other ?? '') ? `\\x${code}` : escape;
    },
  );
  try {
    return new RegExp(adapted, flags.replace(/[uD]/g, '') + (unicode ? 'u' : ''));
  } catch {
    throw invalidRule(rule, needs);
  }
}
