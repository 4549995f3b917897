// What the field reads from the page's own input and form, and what it writes to them.
import type { ReadOptions } from '../core/read-password';
import type { Neighbour } from './refusal';

type Attributes = Record<string, string | null>;

/** Whether the page's `autocomplete` attribute marks the input as holding such a password. */
export const holds = (input: Element, age: 'new' | 'current'): boolean =>
  input.matches(`input[autocomplete~="${age}-password" i]`);

/** The other inputs of the same form. */
export const neighboursOf = (input: HTMLInputElement): HTMLInputElement[] =>
  [...(input.form?.elements ?? [])].filter(
    (other): other is HTMLInputElement => other !== input && other.matches('input'),
  );

export function kindOf(neighbour: HTMLInputElement): Neighbour {
  if (holds(neighbour, 'current')) return 'current';
  return neighbour.type === 'password' || holds(neighbour, 'new') ? 'confirmation' : 'detail';
}

export const isLocked = (input: HTMLInputElement): boolean =>
  input.readOnly || input.matches(':disabled');

/** What the form says of the user, and the old password if it asks for one. */
export function readForm(input: HTMLInputElement): ReadOptions {
  const others = neighboursOf(input);
  const secrets = others.filter((other) => kindOf(other) !== 'detail');
  return {
    current: others.find((other) => holds(other, 'current'))?.value || undefined,
    fields: input.form ? Object.fromEntries(new FormData(input.form)) : {},
    secretFields: [input, ...secrets].map(({ name }) => name),
  };
}

/** Sets attributes, removing those that are `null`, and gives the values that they had. */
export function swapAttributes(input: HTMLInputElement, attributes: Attributes): Attributes {
  const previous: Attributes = {};
  for (const [name, value] of Object.entries(attributes)) {
    previous[name] = input.getAttribute(name);
    if (value === null) input.removeAttribute(name);
    else input.setAttribute(name, value);
  }
  return previous;
}

/** Changes the value as typing would, so that frameworks and password managers notice. */
export function setValue(input: HTMLInputElement, value: string): void {
  // React puts a setter on the element itself, and ignores the event after a value that went through it.
  Reflect.set(HTMLInputElement.prototype, 'value', value, input);
  const inputType = 'insertReplacementText';
  input.dispatchEvent(new InputEvent('input', { bubbles: true, composed: true, inputType }));
  input.dispatchEvent(new Event('change', { bubbles: true }));
}

/** Focuses the input and replaces its value, as an edit that Ctrl+Z takes back. */
export function typeValue(input: HTMLInputElement, value: string): void {
  input.focus();
  input.select();
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing else adds to the undo history.
  if (isFocused(input)) input.ownerDocument.execCommand('insertText', false, value);
  if (input.value !== value) setValue(input, value);
  else input.dispatchEvent(new Event('change', { bubbles: true }));
}

export const isFocused = (element: Element): boolean =>
  (element.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement === element;

/** Whether an error's `field`, such as `user.password`, is this input's, such as `user[password]`. */
export function isNamed(input: HTMLInputElement, field: string): boolean {
  const toPath = (name: string): string => name.replaceAll('[', '.').replaceAll(']', '');
  return toPath(field) === toPath(input.name || 'password');
}
