// Lists with a count before or after each password, as `sort | uniq -c` or a script writes them.
import { unquote } from '../csv/cells';
import { EVIDENCE, shareOf, type FormFit, type ParseLine } from './form';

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

const toCount = (digits: string): number => Number(digits.replaceAll(',', ''));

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
    return { password: unquote(password), count: Number(count) };
  };
}

const COUNT_CELL = `"?(?<count>${COUNT})"?`;

interface CountedForm {
  format: FormFit['format'];
  parse: ParseLine;
  /** Spacing that a program lays out, and that a password seldom has. */
  layouts?: RegExp[];
}

const FORMS: CountedForm[] = [
  ...[',', ';', ':'].flatMap((mark): CountedForm[] => [
    { format: 'count-first', parse: delimited(`^${COUNT_CELL}${mark}(?<password>.*)`) },
    { format: 'count-last', parse: delimited(`^(?<password>.*)${mark} ?${COUNT_CELL} *$`) },
  ]),
  { format: 'count-first', parse: countThenSpace, layouts: [GAP_AFTER_COUNT, RIGHT_ALIGNED] },
  { format: 'count-last', parse: spaceThenCount, layouts: [GAP_BEFORE_COUNT] },
];

export const countedFits = (lines: readonly string[]): FormFit[] =>
  FORMS.map(({ format, parse, layouts = [] }) => {
    const parsed = lines.flatMap((line) => {
      const entry = parse(line);
      return entry ? { line, ...entry } : [];
    });
    const fitting = parsed.filter(({ password }) => password);
    // `uniq -c` counts the blank lines too, but only once. More such lines are indented digits.
    const hasBlank = fitting.length > 0 && fitting.length < parsed.length;
    const laidOut = layouts.filter(
      (layout) => shareOf(fitting, ({ line }) => layout.test(line)) > 0.5,
    );
    const numbers = fitting.map(({ count }) => count);
    // People end passwords with a space and a number, so that form needs more lines to be sure of.
    const isLikePasswords = parse === spaceThenCount && laidOut.length === 0;
    const enough = isLikePasswords ? 2 * ENOUGH_TO_TELL : ENOUGH_TO_TELL;
    return {
      format,
      parse,
      fits: fitting.length + Number(hasBlank),
      evidence: laidOut.length * EVIDENCE.clear + evidenceOfCounts(numbers, enough),
      doubt: areLineNumbers(numbers)
        ? 'Its numbers were taken for counts, but go up like line numbers. If they are, remove them.'
        : undefined,
    };
  });

/** Whether these are counts, and not years or other parts of passwords. */
function evidenceOfCounts(numbers: readonly number[], enough: number): number {
  const years = shareOf(numbers, (number) => number >= 1900 && number < 2100);
  if (numbers.length < 2 || years > 0.5) return EVIDENCE.none;
  if (numbers.length < enough || years > 0.1 || new Set(numbers).size === 1) return EVIDENCE.weak;
  const isDescending = stepsOf(numbers).every((step) => step <= 0);
  // In a list that is not sorted, or cut to its most used, most passwords are used once.
  const isMostlyOnes = shareOf(numbers, (number) => number === 1) > 0.5;
  return isDescending || isMostlyOnes ? EVIDENCE.clear : EVIDENCE.weak;
}

const stepsOf = (numbers: readonly number[]): number[] =>
  numbers.slice(1).map((number, index) => number - (numbers[index] ?? 0));

/** Counts have ties even when they are sorted upwards. Line numbers have none, but may restart. */
export function areLineNumbers(numbers: readonly number[]): boolean {
  const steps = stepsOf(numbers);
  return shareOf(steps, (step) => step > 0) === 1 || shareOf(steps, (step) => step === 1) > 0.7;
}
