import type { Phrasebook } from '../core/messages/phrasebook';
import type { Line } from './checklist';
import { element, update } from './elements';
import { isEmpty, type Mark } from './marks';
import type { MeterReading } from './meter';
import { drawPreview } from './preview';

/** Everything that the panel shows. */
export interface View {
  lines: readonly Line[];
  /** Whether all that the browser can check is met. */
  isOk: boolean;
  errors: readonly string[];
  /** The hint in words, while there is something left to add. */
  hint: string | undefined;
  marks: readonly Mark[];
  /** There is none without an estimator. */
  reading: MeterReading | undefined;
  canSuggest: boolean;
  /** Whether the input holds the passphrase that the field suggested. */
  isSuggested: boolean;
}

export interface Panel {
  readonly root: HTMLElement;
  /** The ids for the input's `aria-describedby`. */
  readonly describedBy: string;
  draw(view: View): void;
  /** Tells a screen reader what has changed in the list and the meter since it was last told. */
  announce: () => void;
}

interface Actions {
  toggle: () => void;
  apply: () => void;
  suggest: () => void;
  moveCaret: (offset: number) => void;
}

/** What the field adds below its input. */
export function createPanel(input: HTMLInputElement, words: Phrasebook, actions: Actions): Panel {
  const say = (key: string, count = 0): string => words.say([`field.${key}`], { count });
  // Not a counter, which two bundles in one page would both start at 1.
  const id = `password-field-${Math.random().toString(36).slice(2)}`;

  function button(action: 'toggle' | 'apply' | 'suggest'): HTMLButtonElement {
    const made = element('button', action, { type: 'button' }, say(action));
    made.addEventListener('click', actions[action]);
    return made;
  }

  const [toggle, apply, suggest] = [button('toggle'), button('apply'), button('suggest')];
  const alert = element('div', 'alert', { id: `${id}-alert`, role: 'alert' });
  // The hint's words say the same to a screen reader, and a translator must not get the password.
  const preview = element('div', 'preview', { 'aria-hidden': 'true', translate: 'no' });
  const note = element('p', 'note', { id: `${id}-note` }, say('apply_note'));
  const status = element('p', 'status', { id: `${id}-status`, role: 'status' });
  const hintBox = element('div', 'hint', {}, preview, apply, note, status);
  const fill = element('div', 'fill');
  const meter = element('div', 'meter', { role: 'meter', 'aria-label': say('meter') }, fill);
  const reason = element('p', 'reason');
  const strength = element('div', 'strength', { id: `${id}-strength` });
  const list = element('ul', 'list', { id: `${id}-list` });
  const news = element('p', 'news', { 'aria-live': 'polite', 'aria-atomic': 'true' });
  const parts = [toggle, alert, hintBox, strength, list, news];
  const root = element('div', 'panel', { id, lang: words.locale, dir: 'auto' }, ...parts);
  let announced: string[] = [];

  if (input.id) toggle.setAttribute('aria-controls', input.id);
  // It tells two fields' buttons apart.
  toggle.setAttribute('aria-description', input.labels?.[0]?.textContent.trim() ?? '');
  apply.setAttribute('aria-describedby', note.id);
  preview.addEventListener('mousedown', (event) => {
    const { offset } = (event.target as HTMLElement).dataset;
    if (offset === undefined) return;
    event.preventDefault();
    actions.moveCaret(Number(offset));
  });

  function drawLine({ code, message, state }: Line): HTMLElement {
    const item = element('li', 'line', { 'data-code': code, 'data-state': state }, message);
    if (state !== 'idle') item.append(' ', element('span', 'state', {}, `(${say(state)})`));
    return item;
  }

  function drawMeter({ value, max, reason: sentence }: MeterReading, isOk: boolean): void {
    const share = value < max ? value / max : 1;
    meter.ariaValueMin = '0';
    meter.ariaValueMax = String(max);
    meter.ariaValueNow = String(value);
    meter.ariaValueText = say('meter_value', Math.round(100 * share));
    strength.dataset.state = share === 1 && isOk ? 'met' : 'idle';
    fill.style.inlineSize = `${100 * share}%`;
    update(reason, [sentence]);
    if (!meter.parentNode) strength.append(meter, reason);
  }

  /** The box with the copy of the password, for a hint or a suggestion. */
  function drawHintBox({ marks, isSuggested }: View, isShown: boolean): void {
    const left = marks.filter(isEmpty).length;
    const done = marks.length === 0 ? 'suggested' : isShown ? 'done_shown' : 'done';
    const isUsed = marks.length > 0 || isSuggested;
    hintBox.dataset.state = !isUsed ? 'none' : left > 0 ? 'open' : 'done';
    apply.hidden = note.hidden = left === 0;
    update(preview, isUsed ? [drawPreview(input, marks)] : []);
    update(status, isUsed ? [say(left > 0 ? 'left' : done, left)] : []);
  }

  return {
    root,
    describedBy: [alert, status, strength, list].map((part) => part.id).join(' '),
    draw(view) {
      const { lines, errors, hint, reading, canSuggest } = view;
      const isShown = input.type !== 'password';
      update(toggle, [say(isShown ? 'hide' : 'show')]);
      update(alert, [
        ...errors.map((message) => element('p', 'error', {}, message)),
        ...(hint ? [element('p', 'words', {}, hint)] : []),
      ]);
      drawHintBox(view, isShown);
      if (reading) drawMeter(reading, view.isOk);
      update(list, lines.map(drawLine));
      list.hidden = lines.length === 0;
      if (!canSuggest) suggest.remove();
      else if (!suggest.parentNode) list.after(suggest);
      // A password that is shown can always be hidden again.
      toggle.disabled = input.disabled && !isShown;
      apply.disabled = suggest.disabled = input.disabled || input.readOnly;
    },
    announce() {
      const decided = list.querySelectorAll('[data-state=met], [data-state=unmet]');
      const sentences = [...decided, reason].map(({ textContent }) => textContent);
      const changed = sentences.filter((sentence) => sentence && !announced.includes(sentence));
      update(news, [changed.join('. ')]);
      announced = sentences;
    },
  };
}
