import { PATHWELL_TOPOLOGIES } from './topologies/common';
import { createEmit, type Emit, type EventListener } from './events';
import { canonicalTag } from './messages/locale';
import { aMessage, createWording } from './messages/phrasebook';
import type { Catalogue, Wording, WordingOptions } from './messages/phrasebook';
import { aBoolean, aFunction, anArrayOf, anInteger, aRecordOf, aString } from './options';
import { anyString, either, exactly, type Expectation, type Expectations } from './options';
import { aRule, type Rule } from './rules/rule';
import { checkSatisfiable, type Limits } from './satisfiable';
import { MAX_CHARACTERS } from './text';
import { listEntries, toTopologySet, type TopologyList } from './topologies/list';
import type { TopologyOptions } from './topologies/topology';

/** The options that need no I/O. */
export interface CheckerOptions extends TopologyOptions, WordingOptions {
  /** The least distance between the old topology and the new one. Default 2. */
  minLevDist?: number;
  /** Taken from the PathWell top 100. This does not lift the cap. */
  allowed?: TopologyList;
  /** Banned as well, whatever `allowed` says. */
  forbidden?: TopologyList;
  /** In characters. Default 8. */
  minLength?: number;
  /** In characters, at most 1,024. Default 128. */
  maxLength?: number;
  /** In UTF-8, as submitted: 72 for bcrypt. */
  maxBytes?: number;
  rules?: readonly Rule[];
  /** Passwords this long are not banned, capped, counted or held to a distance. */
  exemptLength?: number;
  /** `'monitor'`: topology rules count and report, and reject nothing. */
  mode?: 'enforce' | 'monitor';
  /** Whether to suggest insertions that lead to an open topology. Default `true`. */
  hints?: boolean;
  locale?: string;
  /** Hears of rejections and faults. By default a policy warns of faults on the console. */
  onEvent?: EventListener;
}

/** The options, checked, with their defaults, in the form that the rules use. */
export interface Settings extends Limits {
  readonly unicode: boolean;
  /** Whether a password with this topology is spared the ban, the cap and the distance. */
  readonly isExempt: (topology: string) => boolean;
  readonly hints: boolean;
  readonly locale: string;
  readonly wording: Wording;
  readonly emit: Emit;
}

export const aTopologyList = either(aString, anArrayOf(anyString));

export const aLanguageTag: Expectation = ['a language tag', (value) => !!canonicalTag(value)];

export const CHECKER_OPTIONS: Expectations<CheckerOptions> = {
  unicode: aBoolean,
  minLevDist: anInteger(0, MAX_CHARACTERS),
  allowed: aTopologyList,
  forbidden: aTopologyList,
  minLength: anInteger(0, MAX_CHARACTERS),
  maxLength: anInteger(1, MAX_CHARACTERS),
  maxBytes: anInteger(1),
  rules: anArrayOf(aRule),
  exemptLength: anInteger(1, MAX_CHARACTERS),
  mode: either(exactly('enforce'), exactly('monitor')),
  hints: aBoolean,
  locale: aLanguageTag,
  messages: aRecordOf(aMessage),
  attributes: aRecordOf(aString),
  languages: aRecordOf(aRecordOf(aMessage)),
  onEvent: aFunction,
};

export function toSettings(
  options: CheckerOptions,
  catalogues: Readonly<Record<string, Catalogue>>,
): Settings {
  const { exemptLength = Infinity } = options;
  const allowed = toTopologySet(options.allowed ?? []);
  const common = PATHWELL_TOPOLOGIES.filter((topology) => !allowed.has(topology));
  const settings: Settings = {
    unicode: options.unicode ?? true,
    minLevDist: options.minLevDist ?? 2,
    banned: toTopologySet([...common, ...listEntries(options.forbidden ?? [])]),
    minLength: Math.max(1, options.minLength ?? 8),
    maxLength: options.maxLength ?? 128,
    maxBytes: options.maxBytes ?? Infinity,
    rules: [...(options.rules ?? [])],
    exemptLength,
    isExempt: ({ length }) => length >= exemptLength,
    monitor: options.mode === 'monitor',
    hints: options.hints ?? true,
    locale: options.locale ?? 'en',
    wording: createWording(catalogues, options),
    emit: createEmit(options.onEvent),
  };
  checkSatisfiable(settings);
  return settings;
}

/** Passes on what looked wrong when these rules were made. */
export function reportWarnings(rules: readonly Rule[], { emit }: Settings): void {
  for (const { warning } of rules) if (warning) emit({ type: 'warning', ...warning });
}
