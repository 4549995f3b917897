// The forms work without this. It sends them with fetch, so that a refused password stays in its
// input, where the server may never write it.
import { attachPasswordField } from './field.js';

const form = document.querySelector('form[data-config]');
if (form) enhance(JSON.parse(form.dataset.config));

function enhance(config) {
  const submit = form.querySelector(':scope > button');
  const label = submit.textContent;
  const passwords = [...form.querySelectorAll('[type="password"]')];
  const fields = passwords.map((input) =>
    input.autocomplete === 'new-password'
      ? attachToNewPassword(input, config)
      : attachPasswordField(input, config),
  );

  // Not `disabled`, which would take the keyboard's focus away.
  function setBusy(isBusy) {
    submit.ariaDisabled = submit.ariaBusy = String(isBusy);
    submit.textContent = isBusy ? 'Sending…' : label;
  }

  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    if (submit.ariaBusy === 'true') return;
    setBusy(true);
    const { next, message, errors } = await send();
    if (next) return location.assign(next);
    setBusy(false);
    const isAboutPassword = ({ field }) => passwords.some(({ name }) => name === field);
    const all = errors.length > 0 ? errors : [{ field: null, message }];
    showOtherErrors(all.filter((error) => !isAboutPassword(error)));
    for (const field of fields) field.showErrors(all);
  });
  // The Back button may bring the page back just as it was left.
  addEventListener('pageshow', ({ persisted }) => persisted && setBusy(false));
}

function attachToNewPassword(input, config) {
  // The field's live list takes the place of the plain one.
  const container = document.getElementById('advice');
  container.querySelector('ul').replaceChildren();
  return attachPasswordField(input, config, {
    container,
    // The field works while this loads.
    estimator: import('./common.js'),
    // The button stays enabled, so that sending can say what is wrong.
    onChange: ({ ok }) => input.classList.toggle('good', ok),
  });
}

const send = () =>
  fetch(form.action, {
    method: 'POST',
    headers: { Accept: 'application/json' },
    body: new URLSearchParams(new FormData(form)),
  })
    .then((response) => response.json())
    .catch(() => ({ message: 'The server did not answer. Try again.', errors: [] }));

function showOtherErrors(errors) {
  for (const box of form.querySelectorAll('.errors')) box.replaceChildren();
  for (const input of form.querySelectorAll('[aria-invalid]')) {
    input.ariaInvalid = String(errors.some(({ field }) => field === input.name));
  }
  for (const { field, message } of errors) {
    const box = document.getElementById(`${field}-errors`) ?? form.querySelector('.errors');
    box.appendChild(document.createElement('p')).append(message);
  }
  form.querySelector('[aria-invalid="true"]')?.focus();
}
