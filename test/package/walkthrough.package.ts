import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import request from 'supertest';
import { name as NAME } from '../../package.json';
import { openPage } from '../support/browser';
import { onTestEnd, scratchFolder } from '../support/cleanup';
import { connect, onEachDatabase, POSTGRES, uniqueName } from '../support/databases';
import { read } from '../support/docs';
import { until } from '../support/policies';
import { freePort } from '../support/programs';
import { filesOf } from './apps';
import { startServer } from './servers';

/** What the page asks the reader to set, for the tests' server. */
function environment() {
  const { hostname, port, username, password } = new URL(POSTGRES.serverUrl);
  return {
    ...process.env,
    PGHOST: hostname,
    PGPORT: port || '5432',
    PGUSER: decodeURIComponent(username),
    PGPASSWORD: decodeURIComponent(password),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
}

/** The page cuts a long message short with an ellipsis. */
const asShown = (_, value) =>
  value.endsWith?.('…') ? expect.stringContaining(value.slice(0, -1)) : value;

/**
 * Does what each code block of the page says, in order, starting in an empty folder. Only the
 * package's source, the databases' names and the port are the test's own.
 */
async function followPage() {
  const [databases, port, env] = [uniqueName(), await freePort(), environment()];
  const admin = connect({ client: 'pg', connection: POSTGRES.serverUrl });
  for (const name of ['users', 'audit']) {
    onTestEnd(() => admin.raw('DROP DATABASE IF EXISTS ?? WITH (FORCE)', [`${databases}_${name}`]));
  }
  const text = read('docs/walkthrough.md')
    .replace(`npm install ${NAME}`, `npm install '${process.env.TEST_TARBALL}'`)
    .replaceAll('accounts_', `${databases}_`)
    .replace(/\b3000\b/g, port);

  const url = `http://127.0.0.1:${port}`;
  let cwd = scratchFolder();
  let server, start;
  const shell = (script) =>
    execFileSync('bash', ['-ec', script], { cwd, env, encoding: 'utf8', stdio: 'pipe' });

  for (const [, language, code] of text.matchAll(/^```(\w+)\n([^]*?)^```$/gm)) {
    if (language === 'console') {
      for (const call of code.split(/^\$ /m).slice(1)) {
        const [command, ...answer] = call.trim().split('\n');
        expect(JSON.parse(shell(command))).toEqual(JSON.parse(answer.join(''), asShown));
      }
    } else if (language !== 'sh') {
      const [name] = Object.keys(filesOf([code]));
      mkdirSync(dirname(join(cwd, name)), { recursive: true });
      writeFileSync(join(cwd, name), code);
    } else if (code.startsWith('node ')) {
      start = () => startServer(code, url, { cwd, env });
      server = await start();
    } else {
      cwd = shell(`${code}pwd`).trim().split('\n').at(-1);
    }
  }
  return { text, cwd, url, shell, server, start };
}

onEachDatabase(() => {
  test('the walkthrough leads from an empty folder to sign-up, change and reset', async () => {
    const { text, cwd, url, shell, server, start } = await followPage();
    const post = (path, body) => request(url).post(path).type('form').send(body);
    const { page, problems } = await openPage(url);
    await page.goto('/');
    await page.locator('#reset .password-field-panel').waitFor();

    /** Fills in a form and sends it, and expects this error code or these words. */
    async function send(form, values, expected) {
      for (const [name, value] of Object.entries(values)) {
        await page.fill(`#${form} [name=${name}]`, value);
      }
      const answered = page.waitForResponse(`/${form}`);
      await page.click(`#${form} > button`);
      const { message, errors } = await (await answered).json();
      expect(errors?.map(({ code }) => code) ?? message).toContain(expected);
      const shown = (errors ?? [{ message }]).map((error) => error.message).join('|');
      await page.locator(`#${form}`).getByText(new RegExp(shown)).first().waitFor();
    }

    const email = 'thandeka.vrxoblique@example.com';
    const [, suggested] = /sign up with `(.+?)`/.exec(text);
    await send('register', { email, password: suggested }, 'topology');
    await page.click('#register .password-field-apply');
    const first = await page.inputValue('#register [name=password]');
    await send('register', {}, 'Welcome.');

    const [second, third] = ['moss under the third bridge', 'gruel-sepal-capsize-cytolog'];
    await send('register', { password: second }, 'taken');
    await send('change', { email, current_password: third, password: second }, 'current_password');
    await send('change', { current_password: first, password: email }, 'context');
    await send('change', { password: second }, 'saved');

    await send('forgot', { email }, 'terminal');
    await until(() => server.output().includes('Token: '));
    const [, token] = /Token: (\S+)/.exec(server.output());
    await send('reset', { token: 'forged', password: third }, 'expired');
    await send('reset', { token, password: email }, 'context');
    await send('reset', { password: third }, 'saved');
    await post('/reset', { token, password: second }).expect(403);
    expect(problems).toEqual([]);

    for (const path of ['/register', '/change', '/forgot'])
      await request(url).post(path).expect(422);
    await request(url).post('/reset').expect(403);

    // The secret outlives a second run of its line, and so the store opens after a restart.
    const secret = readFileSync(join(cwd, '.env'), 'utf8');
    shell(/^.*openssl.*$/m.exec(text)[0]);
    expect(readFileSync(join(cwd, '.env'), 'utf8')).toBe(secret);
    await server.stop();
    await start();
    await post('/change', { email, current_password: second, password: first }).expect(422);
    await post('/change', { email, current_password: third, password: first }).expect(200);

    const signUp = (n) =>
      post('/register', { email: `p${n}@example.com`, password: 'k4-Zorem#inT9' });
    const answers = await Promise.all(Array.from({ length: 12 }, (_, n) => signUp(n)));
    expect(answers.filter(({ status }) => status === 201)).toHaveLength(10);
  }, 600_000);
}, [POSTGRES]);
