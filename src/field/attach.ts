import type { FieldConfig } from '../core/field-config';
import type { Issue } from '../core/messages/issues';
import { anArrayOf, anObject, checkOptions, checkValue, either } from '../core/options';
import { isRecord, type Expectation } from '../core/options';
import { aRule, isPromiseLike, type Rule } from '../core/rules/rule';
import { createChecklist, DEPENDS_ON_FORM } from './checklist';
import { holds, isNamed, neighboursOf, readForm, setValue, swapAttributes } from './input';
import { fillMarks, findMarks, isEmpty, type Mark } from './marks';
import { createPanel } from './panel';

export interface PasswordFieldOptions {
  /** More rules to run as the person types. One that is a promise starts when it has loaded. */
  rules?: readonly (Rule | PromiseLike<Rule>)[];
}

/** An entry of the 422's `errors`, or an issue from `admit()`, which has no `field`. */
export interface PasswordFieldError extends Issue {
  field?: string | null;
}

export interface PasswordField {
  /** Shows the errors that are about this input, in place of any earlier ones. */
  showErrors: (errors: readonly PasswordFieldError[]) => void;
  /** Removes all that was added, and gives the input its attributes back. */
  destroy: () => void;
}

interface Refusal {
  /** What the input held when the errors came. */
  readonly value: string;
  readonly errors: readonly Issue[];
  /** What the server found in that value. Nothing, if it judged an earlier one. */
  codes: readonly string[];
  readonly hint: Issue['hint'];
}

const anInputInPage: Expectation = [
  'an <input> element that has a parent',
  (value) => isRecord(value) && value.localName === 'input' && !!value.parentNode,
];
const aConfig: Expectation = [
  'what policy.fieldConfig() gives',
  (value) => isRecord(value) && Array.isArray(value.requirements) && isRecord(value.limits),
];
const FIELD_OPTIONS = { rules: anArrayOf(either(aRule, ['a promise of one', isPromiseLike])) };

const attached = new WeakMap<HTMLInputElement, PasswordField>();

/**
 * Gives a page's own password input a live list of requirements, a way to show it, and hints that
 * take one click. It sends nothing.
 *
 * @example
 * const field = attachPasswordField(document.querySelector('#password'), config);
 * if (response.status === 422) field.showErrors((await response.json()).errors);
 */
export function attachPasswordField(
  input: HTMLInputElement,
  config: FieldConfig,
  options: PasswordFieldOptions = {},
): PasswordField {
  checkValue('attachPasswordField: the input', input, anInputInPage);
  checkValue('attachPasswordField: the config', config, aConfig);
  checkOptions('attachPasswordField', options, FIELD_OPTIONS);
  const checklist = createChecklist(config);
  for (const rule of options.rules ?? []) {
    if (isPromiseLike(rule)) void rule.then(checklist.add).then(draw);
    else checklist.add(rule);
  }
  attached.get(input)?.destroy();

  const isNew = !holds(input, 'current');
  const lifetime = new AbortController();
  const panel = createPanel(input, checklist.phrasebook, { toggle, apply, moveCaret });
  let refusal: Refusal | undefined;
  /** Whether the form is on its way, and if so whether the password has been edited since. */
  let sending: 'no' | 'unchanged' | 'changed' = 'no';
  let isShown = false;

  function marksOf(): Mark[] {
    if (!refusal?.value || !refusal.hint) return [];
    return findMarks(refusal.value, refusal.hint.edits, input.value, config.limits.unicode) ?? [];
  }

  function draw(): void {
    if (lifetime.signal.aborted) return;
    const { value } = input;
    // A refusal outlives a slip of the finger, so that deleting the slip brings the marks back.
    if (value === '' && refusal?.value !== '') refusal = undefined;
    const { errors = [], codes = [] } = refusal?.value === value ? refusal : {};
    const marks = marksOf();
    input.setAttribute('aria-invalid', String(errors.length > 0));
    panel.draw({
      lines: isNew ? checklist.judge(value, readForm(input), codes) : [],
      errors: errors.map(({ message }) => message),
      hint: marks.some(isEmpty) || errors.length > 0 ? refusal?.hint?.message : undefined,
      marks,
    });
  }

  function setShown(show: boolean): void {
    isShown = show;
    input.type = show ? 'text' : 'password';
    draw();
  }

  function toggle(): void {
    setShown(input.type === 'password');
  }

  function moveCaret(offset: number): void {
    input.focus();
    input.setSelectionRange(offset, offset);
    draw();
  }

  function apply(): void {
    const mended = fillMarks(input.value, marksOf());
    const confirmations = neighboursOf(input).filter(
      (other) =>
        holds(other, 'new') &&
        !attached.has(other) &&
        [input.value, refusal?.value].includes(other.value),
    );
    for (const target of [input, ...confirmations]) setValue(target, mended);
    setShown(true);
    // The button is gone now, and the focus would go with it.
    moveCaret(mended.length);
  }

  const original = swapAttributes(input, {
    type: 'password',
    // A password that is shown must reach no spelling service, and no keyboard may correct it.
    spellcheck: 'false',
    autocorrect: 'off',
    autocapitalize: 'off',
    // It would cut a pasted password short, and silently.
    maxlength: null,
    'aria-invalid': 'false',
    'aria-describedby':
      `${input.getAttribute('aria-describedby') ?? ''} ${panel.describedBy}`.trim(),
    ...(isNew && { passwordrules: config.passwordrules }),
    ...(isNew && !holds(input, 'new') && { autocomplete: 'new-password' }),
  });
  // Inside a label, the whole panel would become the input's name.
  (input.closest('label') ?? input).after(panel.root);

  // Capturing, so that no handler of the page's can keep an event from us.
  const on = (target: EventTarget | null, type: string, listener: (event: Event) => void) => {
    target?.addEventListener(type, listener, { signal: lifetime.signal, capture: true });
  };
  function onEdit({ target }: Event): void {
    if (target === input && sending === 'unchanged') sending = 'changed';
    if (target !== input && refusal) {
      refusal.codes = refusal.codes.filter((code) => !DEPENDS_ON_FORM.includes(code));
    }
    draw();
  }
  on(input.form?.contains(input) ? input.form : input, 'input', onEdit);
  on(input, 'change', draw);
  on(input, 'focus', draw);
  on(input.ownerDocument, 'selectionchange', () => {
    if (refusal) draw();
  });
  // Managers offer to save only a masked input, and browsers remember what a text input held.
  on(input.form, 'submit', () => {
    sending = 'unchanged';
    setShown(false);
  });
  on(input.form, 'reset', () => {
    refusal = undefined;
    setShown(false);
    // The event comes before the values are reset.
    setTimeout(draw);
  });

  // React writes `type` again at every render, and changes `value` without an event.
  const observer = new MutationObserver(() => {
    if (isShown && input.type === 'password') input.type = 'text';
    draw();
  });
  observer.observe(input, { attributeFilter: ['type', 'value'] });

  const field: PasswordField = {
    showErrors(all) {
      checkValue('showErrors: the errors', all, anArrayOf(anObject));
      if (lifetime.signal.aborted) return;
      const errors = all.filter(
        ({ field }) => field === undefined || (field !== null && isNamed(input, field)),
      );
      // Cleared first, so that the same error twice is announced twice.
      refusal = undefined;
      draw();
      const { value } = input;
      // The person may have typed on while the form was on its way.
      const judged = sending === 'changed' ? [] : errors;
      const codes = judged.map(({ code }) => code);
      const hint = judged.find((error) => error.hint)?.hint;
      if (errors.length > 0) refusal = { value, errors, codes, hint };
      sending = 'no';
      if (refusal && errors[0] === all[0]) moveCaret(marksOf()[0]?.start ?? value.length);
      else draw();
    },
    destroy() {
      if (lifetime.signal.aborted) return;
      lifetime.abort();
      observer.disconnect();
      refusal = undefined;
      panel.root.remove();
      swapAttributes(input, original);
      attached.delete(input);
    },
  };
  attached.set(input, field);
  draw();
  return field;
}
