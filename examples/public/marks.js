// Shows a hint on the person's own password: a copy below the input, with a mark at each place.

const CLASS_NAMES = { u: '+ A–Z', l: '+ a–z', d: '+ 0–9', s: '+ symbol' };

const marks = document.getElementById('marks');
let shown;

export function markInsertions(input, password, edits) {
  // A hint counts the code points of the NFC form.
  shown = { characters: [...password.normalize('NFC')], edits };
  redrawMarks(input);
  if (input.value !== shown.characters.join('')) return;
  const caret = shown.characters.slice(0, edits[0].at).join('').length;
  input.setSelectionRange(caret, caret);
}

export function clearMarks() {
  shown = undefined;
  marks.hidden = true;
  marks.replaceChildren();
}

export function redrawMarks(input) {
  if (!shown) return;
  const parts = shown.characters.map((character) => (input.type === 'password' ? '•' : character));
  for (const { at, insert } of shown.edits.toReversed()) {
    const mark = Object.assign(document.createElement('mark'), {
      textContent: CLASS_NAMES[insert],
    });
    mark.dataset.insert = insert;
    parts.splice(at, 0, mark);
  }
  marks.replaceChildren(...parts);
  marks.hidden = false;
}
