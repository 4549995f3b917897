// Turns the page's events into the things that the field needs to hear of.
import { isFocused } from './input';

export interface Listeners {
  /** The person has clicked or typed anywhere. This comes before any other listener. */
  act: () => void;
  edit: () => void;
  editNeighbour: (neighbour: HTMLInputElement) => void;
  /** The person has finished editing another input of the form. */
  changeNeighbour: () => void;
  /** The focus has gone elsewhere in the page. */
  leave: () => void;
  moveCaret: () => void;
  send: () => void;
  reset: () => void;
  /** The page is being left, and may be kept for the Back button. */
  hide: () => void;
  /** Anything else that may need the panel drawn again. */
  refresh: () => void;
}

/** Listens until the signal aborts. */
export function listen(
  input: HTMLInputElement,
  panel: HTMLElement,
  signal: AbortSignal,
  listeners: Listeners,
): void {
  // Capturing, so that no handler of the page's can keep an event from us.
  function on(target: EventTarget | null, types: string, listener: (event: Event) => void): void {
    for (const type of types.split(' ')) {
      target?.addEventListener(type, listener, { signal, capture: true });
    }
  }

  const page = input.ownerDocument;
  on(page, 'click keydown input submit', listeners.act);
  on(input, 'input', listeners.edit);
  on(input, 'change focus', listeners.refresh);
  on(page, 'selectionchange', listeners.moveCaret);
  on(input.form, 'submit', listeners.send);
  on(input.form, 'reset', listeners.reset);
  on(page.defaultView, 'pagehide turbo:before-cache', listeners.hide);

  // On the document, since a form's inputs need not be inside it.
  on(page, 'input change', (event) => {
    const target = event.composedPath()[0] as HTMLInputElement;
    if (target === input || target.form !== input.form) return;
    if (event.type === 'input') listeners.editNeighbour(target);
    else listeners.changeNeighbour();
  });

  function onBlur(event: Event): void {
    const next = (event as FocusEvent).relatedTarget as Node | null;
    // An input keeps the focus while the person is in another window.
    if (next === input || panel.contains(next) || isFocused(input)) listeners.refresh();
    else listeners.leave();
  }
  on(input, 'blur', onBlur);
  on(panel, 'blur', onBlur);

  // Chromium has one undo history for the page, so Ctrl+Z here would go on to erase other inputs.
  on(page, 'beforeinput', (event) => {
    const isUndo = (event as InputEvent).inputType === 'historyUndo';
    const isHere = isFocused(input) || panel.matches(':focus-within');
    if (isUndo && isHere && event.composedPath()[0] !== input) event.preventDefault();
  });

  // React sets `type` and `value` without an event.
  const observer = new MutationObserver(listeners.refresh);
  observer.observe(input, { attributeFilter: ['type', 'value', 'disabled', 'readonly'] });
  signal.addEventListener('abort', () => {
    observer.disconnect();
  });
}
