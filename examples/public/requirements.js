import { createChecker, notContextual } from './core.js';

// The browser cannot know the rest, such as the blocklist.
const JUDGED_HERE = ['too_short', 'too_long', 'topology', 'topo_dist', 'context'];

const STATE_WORDS = { met: '(met)', unmet: '(not met)', later: '(checked when you send)', '': '' };

/** Ticks the list as the person types, sending nothing. Tell the result what the server refused. */
export function tickRequirements(form, input) {
  const checker = createChecker({
    ...JSON.parse(form.dataset.limits),
    rules: [notContextual()],
    hints: false,
  });
  let refusal = {};

  function stateOf(code, failing) {
    if (!input.value) return '';
    if (failing.includes(code)) return 'unmet';
    const isUnknown =
      !JUDGED_HERE.includes(code) ||
      failing.includes('too_long') ||
      (code === 'topo_dist' && !form.elements.current_password.value);
    return isUnknown ? 'later' : 'met';
  }

  function tick() {
    const { name, email, current_password: current } = Object.fromEntries(new FormData(form));
    const { issues } = checker.check(input.value, {
      fields: { name, email },
      current: current || undefined,
    });
    const failing = issues.map(({ code }) => code);
    if (input.value === refusal.password) failing.push(...refusal.codes);
    for (const item of document.querySelectorAll('#requirements li')) {
      item.dataset.state = stateOf(item.dataset.code, failing);
      item.querySelector('small').textContent = STATE_WORDS[item.dataset.state];
    }
  }

  form.addEventListener('input', tick);
  return (password, codes) => {
    refusal = { password, codes };
    tick();
  };
}
