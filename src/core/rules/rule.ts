import type { Emit } from '../events';
import { aMessage, type Message, type MessageValues } from '../messages/phrasebook';
import { aBoolean, aFunction, aString, checkOptions, checkValue, isRecord } from '../options';
import type { Expectation } from '../options';

export type Fields = Readonly<Record<string, unknown>>;

/** What a rule knows besides the password as it was submitted. */
export interface RuleContext {
  /** The password in NFC. */
  readonly normalized: string;
  /** Its topology, whose length is the password's length in characters. */
  readonly topology: string;
  /** The old password, on a change. */
  readonly current?: string | undefined;
  /** What is known of the user. */
  readonly fields: Fields;
  readonly locale: string;
}

/** One password on its way through the rules. */
export interface Attempt extends RuleContext {
  readonly password: string;
  readonly currentTopology?: string | undefined;
  /** The paths in `fields` that hold passwords, and so say nothing of the user. */
  readonly secretFields: readonly string[];
  readonly isOpen: (topology: string) => boolean | Promise<boolean>;
  readonly emit: Emit;
  /** Whatever the way in passes to rules of its own, such as the request. */
  readonly origin?: unknown;
}

/** Why a password is refused, before it is put into words. */
export interface Failure {
  readonly code: string;
  /** The message to look up, where it is not the code's own. */
  readonly key?: string;
  /** The rule string that it was written as, by which its message can be overridden too. */
  readonly alias?: string;
  /** The paths of the field that the message is about, where that is not the judged one. */
  readonly about?: readonly string[];
  /** The message to use if no catalogue has one. */
  readonly message?: Message;
  /** What fills the message's placeholders. */
  readonly values?: MessageValues;
  /** Sentences to follow the message. */
  readonly advice?: readonly string[];
  /**
   * A `topology` rule can be monitored, and mended by a hint. A `slow` rule runs only if nothing
   * else but a topology rule has failed. Any other rule is cheap.
   */
  readonly kind?: 'topology' | 'slow';
}

/** `false` fails the password with the rule's own details; an object fails it with more. */
export type Verdict = boolean | Partial<Failure>;

/** The one interface behind every check, whichever way a password comes in. */
export interface Rule extends Failure {
  readonly check: (password: string, attempt: Attempt) => Verdict | Promise<Verdict>;
  /** The wording for `describe()`, if no catalogue has one. */
  readonly requirement?: Message;
  /** Whether the check is known to give a promise, so that a checker can refuse it at set-up. */
  readonly async?: boolean;
  /** Whether the check uses the network. */
  readonly remote?: boolean;
  /** Whether it reads the request, and so cannot be tried on a password that a hint leads to. */
  readonly readsRequest?: boolean;
  /** The same rule with another threshold or score, sharing this one's cache or workers. */
  readonly withLimit?: (limit: number) => Rule;
  /** Tells a rule with workers that a policy uses it. The result says when that has ended. */
  readonly retain?: () => () => Promise<void>;
}

export interface RuleDefinition {
  code: string;
  /** May use `:attribute`. */
  message: Message;
  /** Returns or resolves to `false` to reject. A throw is an error, not a verdict. */
  check: (password: string, context: RuleContext) => boolean | PromiseLike<boolean>;
  /** The wording for `describe()`. Default: the message. */
  requirement?: Message;
  /** Run it only if nothing but a topology rule has failed. */
  slow?: boolean;
  /** It uses the network, so the `analyze` command skips it unless asked. */
  remote?: boolean;
}

export const aRule: Expectation = [
  'a rule, such as numbers()',
  (value) => isRecord(value) && typeof value.code === 'string' && typeof value.check === 'function',
];

/** By shape, as a promise may come from another realm or be a query builder. */
export const isPromiseLike = (value: unknown): value is PromiseLike<unknown> =>
  isRecord(value) && typeof value.then === 'function';

/** The verdict for what an app's own check gave. */
export function passesUnlessFalse(answer: unknown): boolean | Promise<boolean> {
  return isPromiseLike(answer)
    ? Promise.resolve(answer).then((settled) => settled !== false)
    : answer !== false;
}

/**
 * Makes a rule of your own.
 *
 * @example
 * defineRule({
 *   code: 'no_tabs',
 *   message: 'The :attribute must not contain a tab.',
 *   check: (password) => !password.includes('\t'),
 * });
 */
export function defineRule(definition: RuleDefinition): Rule {
  const required = { code: aString, message: aMessage, check: aFunction };
  const optional = { requirement: aMessage, slow: aBoolean, remote: aBoolean };
  checkOptions('defineRule', definition, { ...required, ...optional });
  for (const name of ['code', 'message', 'check'] as const) {
    checkValue(`defineRule: "${name}"`, definition[name], required[name]);
  }

  const { check, slow, ...details } = definition;
  return {
    ...details,
    kind: slow ? 'slow' : undefined,
    async: check.constructor.name === 'AsyncFunction',
    check: (password, { normalized, topology, current, fields, locale }) =>
      passesUnlessFalse(check(password, { normalized, topology, current, fields, locale })),
  };
}
