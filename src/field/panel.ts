import type { Phrasebook } from '../core/messages/phrasebook';
import type { Line } from './checklist';
import { element, update } from './elements';
import { isEmpty, type Mark } from './marks';
import { drawPreview } from './preview';

/** Everything that the panel shows. */
export interface View {
  lines: readonly Line[];
  errors: readonly string[];
  /** The hint in words, while there is something left to add. */
  hint: string | undefined;
  marks: readonly Mark[];
}

export interface Panel {
  readonly root: HTMLElement;
  /** The ids for the input's `aria-describedby`. */
  readonly describedBy: string;
  draw(view: View): void;
}

interface Actions {
  toggle: () => void;
  apply: () => void;
  moveCaret: (offset: number) => void;
}

/** What the field adds below its input. */
export function createPanel(input: HTMLInputElement, words: Phrasebook, actions: Actions): Panel {
  const say = (key: string, count = 0): string => words.say([`field.${key}`], { count });
  // Not a counter, which two bundles in one page would both start at 1.
  const id = `password-field-${Math.random().toString(36).slice(2)}`;

  const toggle = element('button', 'toggle', { type: 'button' });
  const alert = element('div', 'alert', { id: `${id}-alert`, role: 'alert' });
  // The hint's words say the same to a screen reader, and a translator must not get the password.
  const preview = element('div', 'preview', { 'aria-hidden': 'true', translate: 'no' });
  const apply = element('button', 'apply', { type: 'button', 'aria-describedby': `${id}-note` });
  const note = element('p', 'note', { id: `${id}-note` }, say('apply_note'));
  const status = element('p', 'status', { id: `${id}-status`, role: 'status' });
  const hintBox = element('div', 'hint', {}, preview, apply, note, status);
  const list = element('ul', 'list', { id: `${id}-list` });
  const root = element(
    'div',
    'panel',
    { lang: words.locale, dir: 'auto' },
    toggle,
    alert,
    hintBox,
    list,
  );

  if (input.id) toggle.setAttribute('aria-controls', input.id);
  // It tells two fields' buttons apart.
  toggle.setAttribute('aria-description', input.labels?.[0]?.textContent.trim() ?? '');
  apply.append(say('apply'));
  toggle.addEventListener('click', actions.toggle);
  apply.addEventListener('click', actions.apply);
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

  return {
    root,
    describedBy: [alert, status, list].map((part) => part.id).join(' '),
    draw({ lines, errors, hint, marks }) {
      const isShown = input.type !== 'password';
      const left = marks.filter(isEmpty).length;
      const progress = left > 0 ? 'left' : isShown ? 'done_shown' : 'done';
      update(toggle, [say(isShown ? 'hide' : 'show')]);
      update(alert, [
        ...errors.map((message) => element('p', 'error', {}, message)),
        ...(hint ? [element('p', 'words', {}, hint)] : []),
      ]);
      hintBox.dataset.state = marks.length === 0 ? 'none' : left > 0 ? 'open' : 'done';
      apply.hidden = note.hidden = left === 0;
      update(preview, marks.length > 0 ? [drawPreview(input, marks)] : []);
      update(status, marks.length > 0 ? [say(progress, left)] : []);
      update(list, lines.map(drawLine));
      list.hidden = lines.length === 0;
    },
  };
}
