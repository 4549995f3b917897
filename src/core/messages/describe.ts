import { phrase } from './issues';
import { wholePolicy } from '../rules/rule-set';
import type { Rule } from '../rules/rule';
import type { Settings } from '../settings';

/** One line of the list to show before anyone types. Its code is that of the issue it prevents. */
export interface Requirement {
  code: string;
  message: string;
}

export interface DescribeOptions {
  /** Include what applies only when a password is changed. */
  change?: boolean;
}

export function describe(
  settings: Settings,
  locale = settings.locale,
  { change = false }: DescribeOptions = {},
): Requirement[] {
  const { maxLength, maxBytes, minLevDist, monitor } = settings;
  function applies({ code, kind, message }: Rule): boolean {
    if (kind === 'topology' && monitor) return false;
    // A rule with its own message is the app's, whatever its code.
    if (message) return true;
    return code === 'topo_dist' ? change && minLevDist > 0 : change || code !== 'like_current';
  }

  const listed: Omit<Rule, 'check'>[] = wholePolicy(settings).rules.filter(applies);
  listed.splice(1, 0, { code: 'too_long', values: { max: maxLength } });
  if (maxBytes < Infinity)
    listed.splice(2, 0, { code: 'too_many_bytes', values: { max: maxBytes } });

  const phrasebook = settings.wording.phrasebook(locale);
  const lines = listed.map((rule) => {
    const own = rule.requirement ?? (rule.message && phrase(phrasebook, [rule.code], rule));
    const keys = [`describe.${rule.code}`, ...(own ? [] : [rule.code])];
    const message = phrase(phrasebook, keys, { ...rule, message: own });
    return { code: rule.code, message };
  });
  // Two blocklists are one requirement to a reader.
  return [...new Map(lines.map((line) => [line.code + line.message, line])).values()];
}
