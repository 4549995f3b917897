// `unique` and `exists`: from Laravel's arguments to a search for a row.
import { bodyField, pathNames } from '../../express/request';
import type { FieldSpec, RuleTable, SentField } from '../field';
import { invalidRule, items, type WrittenRule } from '../parse';
import { findRow, type Condition, type Database, type RowSearch } from './find-row';

/** An argument that may depend on the request. */
type Argument<Value> = (sent: SentField) => Value;

// Knex would read "users as u" as an alias and "*" as every column.
const NAME = /^[\p{L}\p{N}_$-]+(?:\.[\p{L}\p{N}_$-]+)*$/u;

function nameOf(rule: WrittenRule, what: string, name: string | undefined): string {
  if (name !== undefined && NAME.test(name)) return name;
  throw invalidRule(rule, `the name of ${what}${name ? `, which "${name}" is not` : ''}`);
}

/** As text, since MySQL finds every name equal to the number 0. PHP's booleans are 1 and 0. */
function toText(value: unknown): string | undefined {
  if (typeof value === 'boolean') return value ? '1' : '0';
  return ['string', 'number', 'bigint'].includes(typeof value) ? String(value) : undefined;
}

/** `NULL`, a property of the request such as `{user.id}`, or else the text itself. */
function valueOf(rule: WrittenRule, written: string): Argument<string | null> {
  const path = /^\{(.+)\}$/.exec(written)?.[1];
  if (path === undefined) return () => (written === 'NULL' ? null : written);
  return ({ req }) => {
    const value = pathNames(path).reduce<unknown>(
      (parent, name) => (parent as Record<string, unknown> | undefined)?.[name],
      req,
    );
    const text = value === null ? null : toText(value);
    if (text === undefined) throw invalidRule(rule, `a text, number or null in req.${path}`);
    return text;
  };
}

function conditionsOf(rule: WrittenRule, pairs: readonly string[]): Argument<Condition>[] {
  if (pairs.length === 0) return [];
  const [name, written, ...more] = pairs;
  const column = nameOf(rule, 'a column', name);
  if (written === undefined) throw invalidRule(rule, `a value after the column "${column}"`);
  const isNegated = written === 'NOT_NULL' || written.startsWith('!');
  const value = valueOf(rule, written === 'NOT_NULL' ? 'NULL' : written.replace(/^!/, ''));
  return [(sent) => ({ column, value: value(sent), isNegated }), ...conditionsOf(rule, more)];
}

/** The id of the row that `unique` overlooks. Laravel's `[id]` takes it from the body. */
function ignoredId(rule: WrittenRule, written = ''): Argument<string | null> {
  if (/^(?:null)?$/i.test(written)) return () => null;
  const field = /^\[(.+)\]$/.exec(written)?.[1];
  if (field === undefined) return valueOf(rule, written);
  return ({ req, wildcards }) => toText(bodyField(req, field, wildcards)) || null;
}

export function databaseRules(db: Database): RuleTable {
  function addSearch(
    rule: WrittenRule,
    field: FieldSpec,
    pairs: readonly string[],
    ignored?: Argument<RowSearch['ignored']>,
  ): void {
    const [tableName, columnName] = items(rule);
    const table = nameOf(rule, 'a table', tableName);
    const isNamed = columnName && columnName !== 'NULL';
    const column = nameOf(rule, 'a column', isNamed ? columnName : pathNames(field.path).at(-1));
    const conditions = conditionsOf(rule, pairs);

    field.queries.push((sent) => ({
      code: rule.name,
      async check(text) {
        const outcome = await findRow(db, {
          table,
          column,
          value: toText(sent.value) ?? text,
          conditions: conditions.map((condition) => condition(sent)),
          ignored: ignored?.(sent),
        });
        if (rule.name === 'exists') return outcome === 'found';
        // A value that the column cannot hold is not taken, but saving it would fail.
        return outcome === 'unfit' ? { key: 'invalid' } : outcome === 'absent';
      },
    }));
  }

  return {
    exists(rule, field) {
      addSearch(rule, field, items(rule).slice(2));
    },
    unique(rule, field) {
      const [, , written, idColumn, ...pairs] = items(rule);
      const column = nameOf(rule, 'an id column', idColumn || 'id');
      const idOf = ignoredId(rule, written);
      addSearch(rule, field, pairs, (sent) => {
        const id = idOf(sent);
        return id === null ? undefined : { column, id };
      });
    },
  };
}
