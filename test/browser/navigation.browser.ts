import express from 'express';
import { OLD, PASSWORD, visitForm } from './form';
import { inEachBrowser, part } from './tab';

const inputs = `${PASSWORD}<a href="/terms">Terms</a>`;

const TERMS = `<!doctype html><html lang="en"><title>Terms</title><h1 id="terms">Terms</h1>`;

inEachBrowser((open) => {
  const visit = () =>
    visitForm(open, {
      inputs,
      routes: express
        .Router()
        .get('/terms', (_req, res) => res.send(TERMS))
        .get('/turbo.js', (_req, res) =>
          res.sendFile(require.resolve('@hotwired/turbo/dist/turbo.es2017-esm.js')),
        ),
    });

  async function showLeaveAndComeBack({ type, click, waitFor, run }) {
    await type(OLD);
    await click(part('toggle'));
    await click('a');
    await waitFor('#terms');
    await run('setTimeout(() => history.back())');
    await waitFor(part('panel'));
  }

  test('a password that was shown is masked after Back', async () => {
    const tab = await visit();
    await showLeaveAndComeBack(tab);
    expect(await tab.read('#password', 'type')).toBe('password');
    expect(await tab.text(part('toggle'))).toBe('Show password');
  });

  test('a page that Turbo restores has one panel, which works, and no password', async () => {
    const tab = await visit();
    await tab.run(`import('/turbo.js').then(() => {
      document.addEventListener('turbo:render', () => {
        const input = document.getElementById('password');
        if (input) attachPasswordField(input, config);
        document.body.className = input ? 'restored' : '';
      });
    })`);
    await showLeaveAndComeBack(tab);
    await tab.waitFor('.restored');
    expect([await tab.count(part('panel')), await tab.value()]).toEqual([1, '']);
    await tab.type(OLD);
    expect([(await tab.states()).too_short, await tab.violations()]).toEqual(['met', []]);
  });
});
