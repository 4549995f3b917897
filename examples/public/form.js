// The forms work without this. It sends them with fetch, so that a refused password stays in its
// input, where the server may never write it.
import { clearMarks, markInsertions, redrawMarks } from './marks.js';
import { tickRequirements } from './requirements.js';

const form = document.querySelector('form[data-limits]');
const newPassword = form?.querySelector('[autocomplete="new-password"]');
const showRefusal = newPassword && tickRequirements(form, newPassword);

for (const button of document.querySelectorAll('button[aria-controls]')) {
  const input = document.getElementById(button.getAttribute('aria-controls'));
  button.hidden = false;
  button.addEventListener('click', () => {
    const show = input.type === 'password';
    input.type = show ? 'text' : 'password';
    button.setAttribute('aria-pressed', String(show));
    if (input === newPassword) redrawMarks(input);
  });
}

let isSending = false;

form?.addEventListener('submit', async (event) => {
  event.preventDefault();
  if (isSending) return;
  isSending = true;
  const sent = new URLSearchParams(new FormData(form));
  const answer = await fetch(form.action, {
    method: 'POST',
    headers: { Accept: 'application/json' },
    body: sent,
  })
    .then((response) => response.json())
    .catch(() => ({ message: 'The server did not answer. Try again.', errors: [] }));
  isSending = false;
  if (answer.next) return location.assign(answer.next);

  const errors =
    answer.errors.length > 0 ? answer.errors : [{ field: null, message: answer.message }];
  showErrors(errors);
  if (!newPassword) return;
  showRefusal(
    sent.get('password'),
    errors.map(({ code }) => code),
  );
  const hint = errors.find((error) => error.hint)?.hint;
  if (hint) markInsertions(newPassword, sent.get('password'), hint.edits);
  else clearMarks();
});

function showErrors(errors) {
  for (const box of form.querySelectorAll('.errors')) box.replaceChildren();
  for (const input of form.querySelectorAll('[aria-invalid]')) {
    input.ariaInvalid = String(errors.some(({ field }) => field === input.name));
  }
  for (const { field, message, hint } of errors) {
    const line = document.createElement('p');
    line.append(message, ' ');
    if (hint) line.appendChild(document.createElement('strong')).append(hint.message);
    document.getElementById(`${field ?? 'form'}-errors`).append(line);
  }
  form.querySelector('[aria-invalid="true"]')?.focus();
}
