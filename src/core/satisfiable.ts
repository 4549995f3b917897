import { PasswordPolicyError } from './errors';
import type { Settings } from './settings';
import { CLASSES } from './topologies/topology';

// Only very short limits leave so few topologies that bans can take them all.
const MAX_SEARCHED_LENGTH = 8;

/** Throws if no password could pass. */
export function checkSatisfiable(settings: Settings): void {
  const problem = findProblem(settings);
  if (problem) {
    throw new PasswordPolicyError('ERR_UNSATISFIABLE_POLICY', `No password can pass: ${problem}.`);
  }
}

function findProblem(settings: Settings): string | undefined {
  const { minLength, maxLength, maxBytes, minLevDist, exemptLength, banned, rules } = settings;
  const longest = Math.min(maxLength, maxBytes);
  const limit = `${maxBytes < maxLength ? 'maxBytes' : 'maxLength'} (${longest})`;
  if (minLength > longest) return `minLength (${minLength}) is above ${limit}`;

  const uses = (code: string): number => Number(rules.some((rule) => rule.code === code));
  const letters = Math.max(uses('letters'), 2 * uses('mixed_case'));
  const needed = letters + uses('numbers') + uses('symbols');
  if (needed > longest) return `the rules need ${needed} characters, which is above ${limit}`;

  if (settings.monitor || exemptLength <= longest) return undefined;
  // Only a distance that the app raised itself can be its mistake.
  if (minLevDist > Math.max(longest, 2)) return `minLevDist (${minLevDist}) is above ${limit}`;

  const leadsToUnbanned = (start: string): boolean =>
    (start.length >= minLength && !banned.has(start)) ||
    (start.length < longest && CLASSES.some((next) => leadsToUnbanned(start + next)));
  if (longest <= MAX_SEARCHED_LENGTH && !leadsToUnbanned('')) return 'every topology is banned';
  return undefined;
}
