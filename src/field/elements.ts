/** An element with the class `password-field-{part}`. Strings become text, and never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  part: string,
  attributes: Readonly<Record<string, string>> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  made.className = `password-field-${part}`;
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * Replaces the children unless they are the same. A screen reader announces every change to a live
 * region, and a click is lost if its target is replaced while the button is down.
 */
export function update(parent: Element, children: readonly (Node | string)[]): void {
  const next = parent.cloneNode() as Element;
  next.append(...children);
  if (!next.isEqualNode(parent)) parent.replaceChildren(...next.childNodes);
}
