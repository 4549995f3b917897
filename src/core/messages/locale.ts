// Browsers send far less, and parsing a longer header is wasted work.
export const MAX_HEADER_LENGTH = 256;

/** The tag in its standard spelling, or `undefined` for anything that is not one tag. */
export function canonicalTag(locale: unknown): string | undefined {
  try {
    if (typeof locale !== 'string') return undefined;
    // V8 makes `de-x` of `de-x-yes`, and then throws on that as no tag.
    const [tag] = Intl.getCanonicalLocales(locale.replaceAll('_', '-'));
    return Intl.getCanonicalLocales(tag?.replace(/-\w$/, ''))[0];
  } catch {
    return undefined;
  }
}

/**
 * The available languages that can stand in for a tag, nearest first: RFC 4647's lookup, with the
 * likely script filled in. So `zh-TW` falls back to `zh-Hant` before `zh`.
 */
export function fallbacksOf(tag: string, available: readonly string[]): string[] {
  const [language, ...subtags] = tag.split('-');
  const wanted = [...subtags, new Intl.Locale(tag).maximize().script];
  return available
    .map((candidate) => candidate.split('-'))
    .filter(([first, ...rest]) => first === language && rest.every((part) => wanted.includes(part)))
    .sort((a, b) => b.length - a.length || regions(b) - regions(a))
    .map((parts) => parts.join('-'));
}

// Of two tags with as many subtags, `zh-TW` says more than `zh-Hant`.
const regions = (parts: string[]): number => Number(parts[1]?.length !== 4);

/** The available language that an `Accept-Language` value likes best. */
export function negotiate(header: string, available: readonly string[]): string | undefined {
  const ranges = header.split(',').map((item) => ({
    range: item.replace(/;.*/s, '').trim(),
    weight: Number(/;\s*q\s*=\s*([\d.]+)/i.exec(item)?.[1] ?? 1),
  }));
  const refused = ranges
    .filter(({ weight }) => weight === 0)
    .map(({ range }) => canonicalTag(range));
  const choices = available.filter((language) => !refused.includes(language));

  for (const { range } of ranges
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight)) {
    if (range === '*') return choices[0];
    const tag = canonicalTag(range);
    // Someone who asks for `pt` would rather read `pt-BR` than English.
    const found =
      tag && (fallbacksOf(tag, choices)[0] ?? choices.find((one) => one.startsWith(`${tag}-`)));
    if (found) return found;
  }
  return undefined;
}
