import type { FieldError } from 'express-password-topology';
import type { FieldConfig } from 'express-password-topology/field';
import { html, type Html } from './html';
import type { User } from './users';

export const NOTICES = {
  registered: 'Your account is ready.',
  changed: 'Your new password is saved.',
  sent: 'If that address has an account, a reset link is on its way. Here, look in the terminal.',
  signedIn: 'You are signed in.',
  signedOut: 'You are signed out.',
};

interface Input {
  name: string;
  label: string;
  type: 'text' | 'email' | 'password';
  autocomplete: string;
}

const password = (name: string, label: string, age: 'new' | 'current'): Input => ({
  name,
  label,
  type: 'password',
  autocomplete: `${age}-password`,
});

const NAME: Input = { name: 'name', label: 'Name (optional)', type: 'text', autocomplete: 'name' };
const EMAIL: Input = {
  name: 'email',
  label: 'E-mail address',
  type: 'email',
  autocomplete: 'username',
};
const NEW_PASSWORD = password('password', 'New password', 'new');

const FORMS = {
  '/register': {
    title: 'Create an account',
    inputs: [NAME, EMAIL, password('password', 'Password', 'new')],
  },
  '/login': { title: 'Sign in', inputs: [EMAIL, password('password', 'Password', 'current')] },
  '/password': {
    title: 'Change your password',
    inputs: [password('current_password', 'Current password', 'current'), NEW_PASSWORD],
  },
  '/forgot': { title: 'Send a reset link', inputs: [EMAIL] },
  '/reset': { title: 'Reset your password', inputs: [NEW_PASSWORD] },
};

export type FormPath = keyof typeof FORMS;

interface FormState {
  sent: Record<string, unknown>;
  errors: FieldError[];
  config: FieldConfig;
  user: User | undefined;
}

const textOf = (value: unknown): string => (typeof value === 'string' ? value : '');

const layout = (title: string, content: Html): string =>
  html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        <link rel="stylesheet" href="/style.css" />
        <link rel="stylesheet" href="/field.css" />
        <script type="module" src="/form.js"></script>
      </head>
      <body>
        <main>
          <h1>${title}</h1>
          ${content}
        </main>
      </body>
    </html>`.text;

const HOME_LINK = html`<p><a href="/">Back to the start</a></p>`;

export const messagePage = (message: string): string =>
  layout(
    'That did not work',
    html`<p role="alert">${message}</p>
      ${HOME_LINK}`,
  );

export function homePage(user: User | undefined, done: unknown): string {
  const notice = Object.entries(NOTICES).find(([name]) => name === done)?.[1];
  const paths: FormPath[] = user ? ['/password'] : ['/register', '/login', '/forgot'];
  return layout(
    user ? `Hello, ${user.name || user.email}` : 'Password topology example',
    html`${notice && html`<p class="notice" role="status">${notice}</p>`}
      <ul>
        ${paths.map((path) => html`<li><a href="${path}">${FORMS[path].title}</a></li>`)}
      </ul>
      ${user && html`<form method="post" action="/logout"><button>Sign out</button></form>`}`,
  );
}

export function formPage(path: FormPath, state: FormState): string {
  const { title, inputs } = FORMS[path];
  const { sent, errors, config, user } = state;
  const asksForUser = inputs.includes(EMAIL);
  return layout(
    title,
    html`<form method="post" action="${path}" data-config="${JSON.stringify(config)}" novalidate>
        <div class="errors" id="form-errors" role="alert">${errorLines(errors, null)}</div>
        ${path === '/reset' && html`<input type="hidden" name="token" value="${textOf(sent.token)}" />`}
        ${
          !asksForUser &&
          html`<input hidden name="email" autocomplete="username" value="${user?.email}" />
            <input hidden name="name" autocomplete="name" value="${user?.name}" />`
        }
        ${inputs.map((input) => field(input, state))}
        <button>${title}</button>
      </form>
      ${HOME_LINK}`,
  );
}

const errorLines = (errors: FieldError[], name: string | null): Html[] =>
  errors
    .filter((error) => error.field === name)
    .map(
      ({ message, hint }) =>
        html`<p>${message} ${hint && html`<strong>${hint.message}</strong>`}</p>`,
    );

function field({ name, label, type, autocomplete }: Input, state: FormState): Html {
  const errors = errorLines(state.errors, name);
  const isNew = autocomplete === 'new-password';
  const { passwordrules, requirements } = state.config;
  return html`<div class="field">
    <label for="${name}">${label}</label>
    <input
      id="${name}"
      name="${name}"
      type="${type}"
      autocomplete="${autocomplete}"
      spellcheck="false"
      aria-describedby="${name}-errors${isNew && ' requirements'}"
      aria-invalid="${String(errors.length > 0)}"
      ${state.errors[0]?.field === name && html`autofocus`}
      ${isNew && html`passwordrules="${passwordrules}"`}
      ${type !== 'password' && html`value="${textOf(state.sent[name])}"`}
    />
    <div class="errors" id="${name}-errors" role="alert">${errors}</div>
    ${
      isNew &&
      html`<div id="advice">
        <ul id="requirements">
          ${requirements.map(({ message }) => html`<li>${message}</li>`)}
        </ul>
      </div>`
    }
  </div>`;
}
