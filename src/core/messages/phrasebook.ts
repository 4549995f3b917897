import { isRecord, type Expectation } from '../options';

/** A text with placeholders such as `:attribute`, or one for each plural category. */
export type Message = string | (Partial<Record<Intl.LDMLPluralRule, string>> & { other: string });

/** Messages by `code` or by `field.code`. */
export type Catalogue = Readonly<Record<string, Message>>;

export type MessageValues = Readonly<Record<string, string | number>>;

export const aMessage: Expectation = [
  'a string, or plural forms with an "other" form',
  (value) =>
    typeof value === 'string' ||
    (isRecord(value) &&
      'other' in value &&
      Object.values(value).every((form) => typeof form === 'string')),
];

/** One language's way to put things, with English where it has no words. */
export interface Phrasebook {
  /** The first of the keys that has a message, filled in; failing that, the fallback. */
  say(keys: readonly string[], values?: MessageValues, fallback?: Message): string;
  /** The display name of a field, given its path and then any pattern that matched it. */
  name(paths: readonly string[]): string;
  list(items: readonly string[]): string;
}

export interface Wording {
  /** The languages that have a catalogue, English first. */
  readonly languages: readonly string[];
  phrasebook(locale: string): Phrasebook;
}

export interface WordingOptions {
  /** Overrides for every language, by `code` or `field.code`. */
  messages?: Catalogue;
  /** Display names of fields. */
  attributes?: Readonly<Record<string, string>>;
  /** More languages, or changes to the shipped ones, by language tag. */
  languages?: Readonly<Record<string, Catalogue>>;
}

/** A catalogue, and the language whose plural rules choose among its forms. */
type Layer = readonly [catalogue: Catalogue | undefined, language: string];

// Locales can come from requests, so the cache is bounded.
const MAX_PHRASEBOOKS = 64;

export function canonicalTag(locale: unknown): string | undefined {
  try {
    return typeof locale === 'string'
      ? Intl.getCanonicalLocales(locale.replaceAll('_', '-'))[0]
      : undefined;
  } catch {
    return undefined;
  }
}

export function createWording(
  shipped: Readonly<Record<string, Catalogue>>,
  { messages, attributes = {}, languages = {} }: WordingOptions,
): Wording {
  const added = new Map(
    Object.entries(languages).map(([tag, catalogue]) => [canonicalTag(tag) ?? tag, catalogue]),
  );
  const names = Object.fromEntries(
    Object.entries(attributes).map(([field, name]) => [`attribute.${field}`, name]),
  );
  const phrasebooks = new Map<string, Phrasebook>();

  function layersFor(locale: string): Layer[] {
    const tag = canonicalTag(locale) ?? 'en';
    const fallbacks = [tag, tag.replace(/-.*/, ''), 'en'];
    return [
      [{ ...messages, ...names }, tag],
      ...fallbacks.flatMap((language): Layer[] => [
        [added.get(language), language],
        [shipped[language], language],
      ]),
    ];
  }

  return {
    languages: [...new Set([...Object.keys(shipped), ...added.keys()])],
    phrasebook(locale) {
      const phrasebook = phrasebooks.get(locale) ?? createPhrasebook(layersFor(locale));
      if (phrasebooks.size < MAX_PHRASEBOOKS) phrasebooks.set(locale, phrasebook);
      return phrasebook;
    },
  };
}

function createPhrasebook(layers: readonly Layer[]): Phrasebook {
  const pluralRules = new Map<string, Intl.PluralRules>();
  let listFormat: Intl.ListFormat | undefined;

  function find(keys: readonly string[]): [Message, language: string] | undefined {
    for (const [catalogue = {}, language] of layers) {
      const key = keys.find((candidate) => Object.hasOwn(catalogue, candidate));
      if (key !== undefined) return [catalogue[key] ?? '', language];
    }
    return undefined;
  }

  function chooseForm(message: Message, language: string, values: MessageValues): string {
    if (typeof message === 'string') return message;
    const type = 'nth' in values ? 'ordinal' : 'cardinal';
    const rules = pluralRules.get(language + type) ?? new Intl.PluralRules(language, { type });
    pluralRules.set(language + type, rules);
    const count = Number(values.nth ?? values.max ?? values.min ?? values.size);
    return message[rules.select(count)] ?? message.other;
  }

  const say: Phrasebook['say'] = (keys, values = {}, fallback = '') => {
    const [message, language] = find(keys) ?? [fallback, 'en'];
    return chooseForm(message, language, values).replace(/:([a-z]+)/g, (whole, name: string) =>
      Object.hasOwn(values, name) ? String(values[name]) : whole,
    );
  };

  return {
    say,
    name: (paths) =>
      say(
        paths.map((path) => `attribute.${path}`),
        {},
        (paths[0] ?? '').replace(/_|(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase(),
      ),
    list(items) {
      listFormat ??= new Intl.ListFormat(find(['hint'])?.[1]);
      return listFormat.format(items);
    },
  };
}
