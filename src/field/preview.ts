// A copy of the password with the hint's places marked, since an input cannot style a part of its text.
import { element } from './elements';
import { isFocused } from './input';
import { isEmpty, type Mark } from './marks';

// Ranges and not samples, as people would type the sample.
const LABELS = { u: 'A–Z', l: 'a–z', d: '0–9', s: '#?%' };

const RIGHT_TO_LEFT =
  /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc\u{10800}-\u{10fff}\u{1e800}-\u{1efff}]/u;
const [LEFT_TO_RIGHT_MARK, RIGHT_TO_LEFT_MARK] = ['\u200e', '\u200f'];

/** While the input is masked the copy is too, so nothing of the password is in the page. */
export function drawPreview(input: HTMLInputElement, marks: readonly Mark[]): HTMLElement {
  const { value, type, selectionStart } = input;
  const isMasked = type === 'password';
  const slice = (start: number, end?: number): string =>
    isMasked ? mask(value.slice(start, end)) : value.slice(start, end);
  const isBidirectional = !isMasked && RIGHT_TO_LEFT.test(value);
  const atCaret = marks.find((mark) => isEmpty(mark) && mark.start === selectionStart);

  const parts = marks.flatMap((mark, index) => {
    const { insert, start, end } = mark;
    const text = slice(marks[index - 1]?.end ?? 0, start);
    const data = { 'data-insert': insert, 'data-offset': String(start) };
    if (!isEmpty(mark)) return [text, element('mark', 'added', data, slice(start, end))];
    const gap = element('mark', 'gap', { ...data, dir: 'ltr' }, LABELS[insert]);
    gap.toggleAttribute('data-caret', mark === atCaret && isFocused(input));
    // A gap has no direction of its own. It takes that of the character before it, to stay beside it.
    const direction = isBidirectional ? directionOf(/[\p{L}\p{N}]\p{M}*$/u, value, start) : '';
    return [text + direction, gap, direction];
  });

  const copy = element('div', 'copy', {}, ...parts, slice(marks.at(-1)?.end ?? 0));
  // Dots run as the input's do, and text as its first letter does.
  const textDirection = directionOf(/\p{L}/u, value) === RIGHT_TO_LEFT_MARK ? 'rtl' : 'ltr';
  copy.dir = isMasked ? getComputedStyle(input).direction : textDirection;
  return copy;
}

/** One dot for each character that a person sees, as browsers draw it. */
const mask = (text: string): string => '•'.repeat([...new Intl.Segmenter().segment(text)].length);

/** The Unicode direction mark for the character that the pattern finds, if it finds one. */
function directionOf(pattern: RegExp, text: string, end?: number): string {
  const character = pattern.exec(text.slice(0, end))?.[0];
  if (character === undefined) return '';
  // Digits run from left to right in every script.
  const isRightToLeft = RIGHT_TO_LEFT.test(character) && !/\p{N}/u.test(character);
  return isRightToLeft ? RIGHT_TO_LEFT_MARK : LEFT_TO_RIGHT_MARK;
}
