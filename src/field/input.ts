// What the field reads from the page's own input and form, and what it writes to them.
import type { ReadOptions } from '../core/judge';

type Attributes = Record<string, string | null>;

export const holds = (input: Element, age: 'new' | 'current'): boolean =>
  input.matches(`input[autocomplete~="${age}-password" i]`);

/** The other inputs of the same form. */
export const neighboursOf = (input: HTMLInputElement): HTMLInputElement[] =>
  [...(input.form?.elements ?? [])].filter(
    (other): other is HTMLInputElement => other !== input && other.matches('input'),
  );

/** What the form says of the user, and the old password if it asks for one. */
export function readForm(input: HTMLInputElement): ReadOptions {
  const others = neighboursOf(input);
  const isSecret = (other: HTMLInputElement): boolean =>
    other.type === 'password' || holds(other, 'new') || holds(other, 'current');
  return {
    current: others.find((other) => holds(other, 'current'))?.value || undefined,
    fields: input.form ? Object.fromEntries(new FormData(input.form)) : {},
    secretFields: [input, ...others.filter(isSecret)].map(({ name }) => name),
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

/** Whether an error's `field`, such as `user.password`, is this input's, such as `user[password]`. */
export function isNamed(input: HTMLInputElement, field: string): boolean {
  const toPath = (name: string): string => name.replaceAll('[', '.').replaceAll(']', '');
  return toPath(field) === toPath(input.name || 'password');
}
