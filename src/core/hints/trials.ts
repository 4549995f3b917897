// A hint names a class and a place, and the person may type any character of that class. So before
// a hint is given, the rules are tried on passwords that it could lead to.
import type { Findings } from '../read-password';
import { guesserOf } from '../rules/guessable';
import { handled, isByTopology, isPromiseLike, type Context, type Rule } from '../rules/rule';
import { applyToText, untrimmedTopology, type Edit } from './insertions';

// The likeliest choices come first, as they are also the likeliest to complete a word or a pattern.
const KEYS = {
  u: 'AEISORNTLCDMHPBUGKYFWVJZXQ',
  l: 'aeisorntlcdmhpbugkyfwvjzxq',
  d: '1203945678',
  s: '!@#$.-_*&%+=?,/:;()<>[]{}|\\^~`\'"',
};

// Estimating every sample would take milliseconds. A few that clear the bar by this much leave about
// one followed hint in 5,000 to fail.
const ESTIMATE = { rounds: 4, spareBits: 8 };

/** An app's slow rule may compare hashes. Past this it is no longer tried, like an asynchronous one. */
const SLOW_RULES_MS = 250;

/** Gives a test of whether the password still passes after some insertions. */
export function createTrial(
  context: Context,
  { awaited }: Findings,
): (edits: readonly Edit[], topology: string) => 'passes' | 'guessable' | 'fails' {
  const { normalized, trimmed } = context;
  const start = normalized.indexOf(trimmed);
  let slowMs = 0;
  // No insertion undoes a least length or a required class, and a hint cannot wait for a promise.
  const skipped = new Set(
    context.rules.filter(
      (rule) => isByTopology(rule) || rule.async || rule.remote || awaited.includes(rule),
    ),
  );

  function passes(rule: Rule, sample: Context): boolean {
    if (skipped.has(rule) || (rule.kind === 'slow' && slowMs > SLOW_RULES_MS)) return true;
    const began = performance.now();
    const verdict = rule.check(sample.password, sample);
    if (rule.kind === 'slow') slowMs += performance.now() - began;
    if (!isPromiseLike(verdict)) return verdict === true;
    // A rule with a cache may answer one password at once and the next one later.
    void handled(verdict);
    skipped.add(rule);
    return true;
  }

  return (edits, topology) => {
    if (skipped.size === context.rules.length) return 'passes';
    const sample = {
      ...context,
      spareBits: ESTIMATE.spareBits,
      trimmedTopology: topology,
      topology: untrimmedTopology(context, topology),
    };
    // One character can complete a word, as `@` does in `pssword`, so each is tried in each place.
    const rounds = Math.max(...edits.map(({ insert }) => KEYS[insert].length));
    for (let round = 0; round < rounds; round++) {
      const text = applyToText(normalized, edits, (name) =>
        KEYS[name].charAt(round % KEYS[name].length),
      );
      sample.password = sample.normalized = text;
      sample.trimmed = text.slice(start, start + trimmed.length + edits.length);
      const isTried = (rule: Rule): boolean => round < ESTIMATE.rounds || !guesserOf(rule);
      const failed = context.rules.find((rule) => isTried(rule) && !passes(rule, sample));
      if (failed) return guesserOf(failed) ? 'guessable' : 'fails';
    }
    return 'passes';
  };
}
