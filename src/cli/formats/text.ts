export const SENSITIVE =
  'Sensitive: this tells an attacker which topologies to try first. Keep it private.';

export const formatCount = (count: number): string => count.toLocaleString('en');

/** A percentage with one decimal, or with more where it would otherwise round to 0. */
export function formatShare(share: number): string {
  const percent = share * 100;
  if (percent === 0 || percent >= 0.1) return `${percent.toFixed(1)}%`;
  return percent < 0.0001
    ? '<0.0001%'
    : `${percent.toLocaleString('en', { maximumSignificantDigits: 1 })}%`;
}

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** Text that cannot move the cursor or recolour a terminal. */
export const printable = (text: string): string =>
  text.replace(
    /[\p{Cc}\p{Bidi_Control}]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** Lines up rows of cells. Each letter of `alignment` is for one column: `l` left, `r` right. */
export function table(rows: readonly (readonly string[])[], alignment: string): string[] {
  const widths = Array.from(alignment, (_, column) =>
    Math.max(...rows.map((row) => row[column]?.length ?? 0)),
  );
  const pad = (cell: string, column: number): string[] => {
    const width = widths[column] ?? 0;
    if (width === 0) return [];
    return [alignment[column] === 'r' ? cell.padStart(width) : cell.padEnd(width)];
  };
  return rows.map((row) => `  ${row.flatMap(pad).join('  ')}`.trimEnd());
}
