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
    attachPasswordField(input, config, {
      rules: input.autocomplete === 'new-password' ? loadRules() : [],
    }),
  );
  // The field's live list takes the place of the plain one.
  document.getElementById('requirements')?.replaceChildren();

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

/** The rules of presets.recommended. The field works while they load. */
function loadRules() {
  return [
    import('./common.js').then(({ notCommon }) => notCommon()),
    import('./core.js').then(({ notContextual }) => notContextual()),
    import('./core.js').then(({ notLikeCurrent }) => notLikeCurrent()),
  ];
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
