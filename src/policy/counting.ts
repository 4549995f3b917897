import { Counts, EMPTY_CLAIM, type Claim } from '../audit/counts';
import { emptyReport, type ScopeReport } from '../audit/report';
import { PasswordPolicyError } from '../core/errors';
import { normalizeArgument } from '../core/text';
import { classify } from '../core/topologies/topology';
import type { Parts } from './options';
import { checkMethodOptions, requireScope, type ScopeOptions } from './scope';

/** The form with no options is apart, so that `passwords.map(method)` compiles. */
type Scoped<Args extends unknown[], Result> = ((
  ...args: [...Args, options?: ScopeOptions]
) => Result) &
  ((...args: Args) => Result);

/** The counts themselves. Each method takes any password of 1 to 1,024 characters. */
export interface Counting {
  /** Takes one use atomically, or gives `null` if the topology is full. It judges only the cap. */
  claim: Scoped<[password: string], Promise<Claim | null>>;
  /** Adds one use whatever the cap, for a password that is already saved. */
  updateTopologyUsage: Scoped<[password: string], Promise<void>>;
  /** How many uses the store has of this password's topology. */
  usageOf: Scoped<[password: string], Promise<number>>;
  /** How a scope is spread over topologies. The result is sensitive. */
  report: Scoped<[], Promise<ScopeReport>>;
}

export function createCounting({ options: own, settings, audit }: Parts): Counting {
  function scopeOf(method: string, options?: ScopeOptions | number | null): string {
    // `passwords.map(policy.claim)` gives an index in place of the options.
    const given = typeof options === 'number' ? {} : (options ?? {});
    checkMethodOptions(method, given);
    return requireScope(given.scope, own.scope);
  }

  function countsFor(method: string, options?: ScopeOptions): Counts | undefined {
    const scope = scopeOf(method, options);
    return audit && Counts.for(audit, scope);
  }

  function topologyOf(password: string): string {
    const normalized = normalizeArgument(password);
    // A password that is already saved may be nothing but white space.
    if (normalized) return classify(normalized.trim() || normalized, settings.unicode);
    throw new PasswordPolicyError('ERR_INVALID_PASSWORD', 'The password must not be empty.');
  }

  return {
    async claim(password: string, options?: ScopeOptions) {
      const [topology, counts] = [topologyOf(password), countsFor('claim', options)];
      if (!counts || settings.isExempt(topology)) return EMPTY_CLAIM;
      const { claim, pastCap } = await counts.claim(topology, { enforce: !settings.monitor });
      if (pastCap) settings.emit({ type: claim ? 'would_reject' : 'rejected', code: 'topology' });
      return claim;
    },

    async updateTopologyUsage(password: string, options?: ScopeOptions) {
      const [topology, counts] = [topologyOf(password), countsFor('updateTopologyUsage', options)];
      if (!settings.isExempt(topology)) await counts?.record(topology);
    },

    async usageOf(password: string, options?: ScopeOptions) {
      const [topology, counts] = [topologyOf(password), countsFor('usageOf', options)];
      return (await counts?.usageOf(topology)) ?? 0;
    },

    async report(options?: ScopeOptions) {
      const scope = scopeOf('report', options);
      return (await audit?.report(scope)) ?? emptyReport(scope);
    },
  };
}
