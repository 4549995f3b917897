import type { FieldConfig } from '../core/field-config';
import { anArrayOf, anObject, checkValue } from '../core/options';
import { createAdvisor } from './advisor';
import { isOk, linesToShow } from './checklist';
import { listen } from './events';
import { holds, isLocked, isNamed, kindOf, neighboursOf, readForm } from './input';
import { setValue, swapAttributes, typeValue } from './input';
import { fillMarks, findMarks, isEmpty, type Mark } from './marks';
import { checkArguments } from './options';
import type { PasswordField, PasswordFieldOptions, PasswordFieldState } from './options';
import { createPanel } from './panel';
import { placeBelow, removeCopiedPanel } from './place';
import { afterEditTo, errorsToShow, hintOf, type Refusal } from './refusal';

// Long enough that a screen reader does not talk over the typing.
const PAUSE_MS = 700;

const attached = new WeakMap<HTMLInputElement, PasswordField>();

/**
 * Gives a page's own password input a live list of requirements, a way to show it, and hints that
 * take one click. With an estimator it adds a meter and suggests passphrases. It sends nothing.
 *
 * @param input An `<input>` in the page. A field that it already has is destroyed.
 * @param config What `policy.fieldConfig()` gave on the server.
 * @param options The `estimator`, more `rules`, a `container` for the panel, and `onChange`.
 * @returns The field, to show the server's errors in and to destroy.
 * @throws `ERR_INVALID_OPTION` or `ERR_UNKNOWN_OPTION` for a bad argument, and
 * `ERR_ASYNC_RULE` for a rule that is asynchronous or remote.
 * @example
 * const estimator = import('express-password-topology/common');
 * const field = attachPasswordField(document.querySelector('#password'), config, { estimator });
 * if (response.status === 422) field.showErrors((await response.json()).errors);
 */
export function attachPasswordField(
  input: HTMLInputElement,
  config: FieldConfig,
  options: PasswordFieldOptions = {},
): PasswordField {
  checkArguments(input, config, options);
  const isNew = !holds(input, 'current');
  const advisor = createAdvisor(config, options, reconsider);
  attached.get(input)?.destroy();
  removeCopiedPanel(input);

  const lifetime = new AbortController();
  const panel = createPanel(input, advisor.phrasebook, { toggle, apply, suggest, moveCaret });
  let refusal: Refusal | undefined;
  /** Whether the person has done nothing since the refusal came. */
  let isJustRefused = false;
  /** Whether the form is on its way, and if so whether the password has been edited since. */
  let sending: 'no' | 'unchanged' | 'changed' = 'no';
  /** Whether the person has left the input or sent the form, so that unmet lines get a cross. */
  let isFinished = false;
  let isShown = false;
  let canSuggest = false;
  let suggested: string | undefined;
  let reported: PasswordFieldState | undefined;
  let pause: ReturnType<typeof setTimeout> | undefined;

  function marksOf(): Mark[] {
    const hint = hintOf(refusal);
    if (!refusal || !hint) return [];
    return findMarks(refusal.value, hint.edits, input.value, config.limits.unicode) ?? [];
  }

  function draw(): void {
    if (lifetime.signal.aborted) return;
    const { value } = input;
    // A refusal outlives a slip of the finger, so that deleting the slip brings the marks back. It
    // ends with an empty input, unless the page emptied it in answer, as React does after an action.
    if (refusal && (value === '') !== (refusal.value === '')) {
      refusal = isJustRefused ? { ...refusal, value, isAboutValue: false } : undefined;
    }
    if (value === '') isFinished = false;
    if (value !== suggested) suggested = undefined;

    const errors = refusal?.value === value ? refusal.errors : [];
    const refused = refusal?.isAboutValue ? errors.map(({ code }) => code) : [];
    const { lines, reading } = isNew
      ? advisor.advise(value, readForm(input), refused)
      : { lines: [], reading: undefined };
    const marks = marksOf();
    const ok = value !== '' && isOk(lines);
    input.setAttribute('aria-invalid', String(errors.length > 0));
    panel.draw({
      lines: linesToShow(lines, isFinished),
      isOk: ok,
      errors: errorsToShow(errors, lines).map(({ message }) => message),
      hint: marks.some(isEmpty) || errors.length > 0 ? hintOf(refusal)?.message : undefined,
      marks,
      reading,
      canSuggest,
      isSuggested: suggested !== undefined && errors.length === 0,
    });
    report({ ok, bits: reading?.bits ?? null });
  }

  function report(state: PasswordFieldState): void {
    if (state.ok === reported?.ok && state.bits === reported.bits) return;
    reported = state;
    options.onChange?.({ ...state });
  }

  /** Draws after a change to the rules or to the rest of the form, which may rule a passphrase out. */
  function reconsider(): void {
    canSuggest = isNew && advisor.suggest(readForm(input)) !== undefined;
    draw();
  }

  function setShown(show: boolean): void {
    isShown = show;
    input.type = show ? 'text' : 'password';
    draw();
  }

  /** Managers offer to save only a masked input, and browsers remember what a text input held. */
  function mask(): void {
    setShown(false);
  }

  function toggle(): void {
    setShown(input.type === 'password');
  }

  function moveCaret(offset: number): void {
    input.focus();
    input.setSelectionRange(offset, offset);
    draw();
  }

  /** Writes and shows a password. A confirmation that holds one of `replaced` gets it too. */
  function write(password: string, replaced: readonly (string | undefined)[]): void {
    const confirmations = neighboursOf(input).filter(
      (other) =>
        holds(other, 'new') &&
        !attached.has(other) &&
        !isLocked(other) &&
        replaced.includes(other.value),
    );
    setShown(true);
    typeValue(input, password);
    for (const confirmation of confirmations) setValue(confirmation, password);
    moveCaret(password.length);
  }

  function apply(): void {
    if (!isLocked(input)) write(fillMarks(input.value, marksOf()), [input.value, refusal?.value]);
  }

  function suggest(): void {
    if (isLocked(input)) return;
    const passphrase = advisor.suggest(readForm(input));
    if (passphrase) write(passphrase, ['', input.value, refusal?.value]);
    canSuggest = passphrase !== undefined;
    suggested = passphrase;
    draw();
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
  if (options.container) options.container.append(panel.root);
  else placeBelow(input, panel.root);

  listen(input, panel.root, lifetime.signal, {
    act() {
      isJustRefused = false;
    },
    edit() {
      if (sending === 'unchanged') sending = 'changed';
      // With one character left, the person has started again.
      if (input.value.length <= 1) isFinished = false;
      clearTimeout(pause);
      pause = setTimeout(panel.announce, PAUSE_MS);
      draw();
    },
    editNeighbour(neighbour) {
      // A confirmation that the page has unmasked can be told only by its value.
      const kind = neighbour.value === input.value ? 'confirmation' : kindOf(neighbour);
      refusal &&= afterEditTo(kind, refusal);
      draw();
    },
    changeNeighbour: reconsider,
    leave() {
      isFinished = true;
      draw();
    },
    moveCaret() {
      if (hintOf(refusal)) draw();
    },
    send() {
      sending = 'unchanged';
      isFinished = true;
      mask();
    },
    reset() {
      if (!isJustRefused) refusal = undefined;
      mask();
      // The event comes before the values are reset.
      setTimeout(draw);
    },
    hide: mask,
    refresh() {
      // React writes `type="password"` again at every render.
      if (isShown && input.type === 'password') input.type = 'text';
      draw();
    },
  });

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
      const isAboutValue = value !== '' && sending !== 'changed';
      sending = 'no';
      if (errors.length === 0) return;
      refusal = { value, errors, isAboutValue };
      isJustRefused = true;
      isFinished ||= isAboutValue;
      if (errors[0] === all[0]) moveCaret(marksOf()[0]?.start ?? value.length);
      else draw();
    },
    destroy() {
      if (lifetime.signal.aborted) return;
      lifetime.abort();
      clearTimeout(pause);
      refusal = suggested = undefined;
      panel.root.remove();
      swapAttributes(input, original);
      attached.delete(input);
    },
  };
  attached.set(input, field);
  reconsider();
  return field;
}
