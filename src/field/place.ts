// Where the panel goes in the page.

/** Puts the panel below the input. Inside a row it would take the input's width, so it follows the row. */
export function placeBelow(input: HTMLInputElement, panel: HTMLElement): void {
  // Inside a label, the whole panel would become the input's name.
  let anchor: Element = input.closest('label') ?? input;
  while (anchor.parentElement && isRow(anchor.parentElement)) anchor = anchor.parentElement;
  // In a grid the panel spans the columns, which would push the input's neighbours down.
  while (anchor.nextElementSibling && isBesideInGrid(anchor, anchor.nextElementSibling)) {
    anchor = anchor.nextElementSibling;
  }
  anchor.after(panel);
}

function isRow(element: Element): boolean {
  const { display, flexDirection, gridAutoFlow } = getComputedStyle(element);
  if (element === element.ownerDocument.body) return false;
  if (display.endsWith('grid')) return gridAutoFlow.startsWith('column');
  return display.endsWith('flex') && flexDirection.startsWith('row');
}

function isBesideInGrid(cell: Element, next: Element): boolean {
  if (!getComputedStyle(cell.parentElement ?? cell).display.endsWith('grid')) return false;
  const { top, height } = next.getBoundingClientRect();
  return height > 0 && top < cell.getBoundingClientRect().bottom;
}

/** Undoes an earlier field in a page that was restored from a copy of its markup, as Turbo does. */
export function removeCopiedPanel(input: HTMLInputElement): void {
  const ids = input.getAttribute('aria-describedby')?.split(' ') ?? [];
  const root = input.getRootNode() as ParentNode;
  const panels = [...root.querySelectorAll('.password-field-panel')];
  const copy = panels.find(({ id }) => id && ids.includes(`${id}-alert`));
  if (!copy) return;
  copy.remove();
  input.type = 'password';
  input.setAttribute('aria-describedby', ids.filter((id) => !id.startsWith(copy.id)).join(' '));
}
