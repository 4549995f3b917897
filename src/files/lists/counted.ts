// Lists with a count before or after each password, as `sort | uniq -c` or a script writes them.
import { EVIDENCE, most, type Candidate, type ParseLine } from './form';

const COUNT = String.raw`0|[1-9]\d{0,11}`;
const GROUPED_COUNT = String.raw`[1-9]\d{0,2}(?:,\d{3}){1,3}|${COUNT}`;

// `uniq -c` pads the count on its left, and then any second space belongs to the password.
const COUNT_THEN_SPACE = new RegExp(
  String.raw`^(?:[ \t]+(${GROUPED_COUNT})(?:[ \t]|$)|(${GROUPED_COUNT})(?:\t| +))`,
);
const SPACE_THEN_COUNT = new RegExp(String.raw`[ \t](${GROUPED_COUNT})[ \t]*$`);

const RIGHT_ALIGNED = /^[ \t]/;
const GAP_AFTER_COUNT = /^[ \t]|^[\d,]+(?:\t| {2})/;
const GAP_BEFORE_COUNT = /(?:\t| {2})[\d,]+[ \t]*$/;

// Fewer numbers than this are often in order by chance.
const ENOUGH_TO_TELL = 5;

const toCount = (digits: string): number => Number(digits) || Number(digits.replaceAll(',', ''));

const countThenSpace: ParseLine = (line) => {
  const match = COUNT_THEN_SPACE.exec(line);
  if (!match) return undefined;
  return { password: line.slice(match[0].length), count: toCount(match[1] ?? match[2] ?? '') };
};

const spaceThenCount: ParseLine = (line) => {
  const match = SPACE_THEN_COUNT.exec(line);
  if (!match) return undefined;
  // The gap is made of spaces or of tabs, and the other kind is a part of the password.
  let end = match.index;
  while (line[end - 1] === line[match.index]) end--;
  return { password: line.slice(0, end), count: toCount(match[1] ?? '') };
};

/** For CSV without a header, which has two columns and may quote the password. */
function delimited(pattern: string): ParseLine {
  const expression = new RegExp(pattern, 's');
  return (line) => {
    const { password, count } = expression.exec(line)?.groups ?? {};
    if (password === undefined) return undefined;
    const isQuoted = /^"(?:[^"]|"")*"$/.test(password);
    return {
      password: isQuoted ? password.slice(1, -1).replaceAll('""', '"') : password,
      count: Number(count),
    };
  };
}

const COUNT_CELL = `"?(?<count>${COUNT})"?`;

const FORMS: { format: Candidate['format']; parse: ParseLine; layouts: RegExp[] }[] = [
  ...[',', ';', ':'].flatMap((mark) => [
    {
      format: 'count-first' as const,
      parse: delimited(`^${COUNT_CELL}${mark}(?<password>.*)`),
      layouts: [],
    },
    {
      format: 'count-last' as const,
      parse: delimited(`^(?<password>.*)${mark} ?${COUNT_CELL} *$`),
      layouts: [],
    },
  ]),
  { format: 'count-first', parse: countThenSpace, layouts: [GAP_AFTER_COUNT, RIGHT_ALIGNED] },
  { format: 'count-last', parse: spaceThenCount, layouts: [GAP_BEFORE_COUNT] },
];

export const countedCandidates = (lines: readonly string[]): Candidate[] =>
  FORMS.map(({ format, parse, layouts }) => {
    const parsed = lines.flatMap((line) => {
      const entry = parse(line);
      return entry ? { line, ...entry } : [];
    });
    const fitting = parsed.filter(({ password }) => password);
    // One count may be that of the blank lines. More are passwords of digits, indented.
    const hasBlank = fitting.length > 0 && fitting.length < parsed.length;
    const isInColumns = (layout: RegExp): boolean => most(fitting, ({ line }) => layout.test(line));
    const numbers = fitting.map(({ count }) => count);
    const evidence = layouts.filter(isInColumns).length * EVIDENCE.clear + evidenceIn(numbers);
    return { format, parse, fits: fitting.length + Number(hasBlank), evidence };
  });

/** Whether these are counts, and not years, ranks or other parts of passwords. */
function evidenceIn(numbers: readonly number[]): number {
  const isYear = (number: number): boolean => number >= 1900 && number < 2100;
  if (numbers.length < 2 || numbers.every(isYear)) return EVIDENCE.none;
  const isDescending = numbers.every((number, index) => number <= (numbers[index - 1] ?? Infinity));
  // In a list that is not sorted, or cut to its most used, most passwords are used once.
  const isMostlyOnes = most(numbers, (number) => number === 1);
  const areCounts = numbers.length >= ENOUGH_TO_TELL && (isDescending || isMostlyOnes);
  return areCounts ? EVIDENCE.clear : EVIDENCE.weak;
}
