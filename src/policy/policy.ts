import type { Claim } from '../audit/counts';
import type { FieldConfig } from '../core/field-config';
import type { CheckOptions } from '../core/judge';
import { describe, type DescribeOptions, type Requirement } from '../core/messages/describe';
import type { CheckResult, Issue } from '../core/messages/issues';
import type { Rule } from '../core/rules/rule';
import { createCounting, type Counting } from './counting';
import { toEngine, type Engine } from './engine';
import { toFieldConfig } from './field-config';
import { toParts, type PolicyOptions } from './options';
import { createReview } from './review';
import { toSchema, type PasswordSchema } from './schema';
import { checkMethodOptions, type ScopeOptions } from './scope';
import { warnOfCap } from './warnings';

export interface PolicyCheckOptions extends CheckOptions, ScopeOptions {}

export type AdmitResult =
  { ok: true; issues: Issue[]; claim: Claim } | { ok: false; issues: Issue[]; claim: null };

export interface Policy extends Counting {
  /** Judges a password, and records nothing. */
  check: (password: unknown, options?: PolicyCheckOptions) => Promise<CheckResult>;
  /** `check()` and `claim()` as one step. Release the claim if the password is then not saved. */
  admit: (password: unknown, options?: PolicyCheckOptions) => Promise<AdmitResult>;
  /** Judges a saved password at sign-in: every rule, no cap or hint, and no error in an outage. */
  review: (password: unknown, options?: PolicyCheckOptions) => Promise<CheckResult>;
  /** The requirements, to show before anyone types. */
  describe: (locale?: string, options?: DescribeOptions) => Requirement[];
  /** Plain JSON for `attachPasswordField`. It has no secret, and nothing from the store. */
  fieldConfig: (locale?: string, options?: DescribeOptions) => FieldConfig;
  /** `check()` as a Standard Schema, for form and validation libraries. */
  schema: PasswordSchema;
  /** A `schema` that checks with these options, such as a tenant's `scope`. */
  schemaFor: (options: PolicyCheckOptions) => PasswordSchema;
  /** Resolves when the closed set is loaded. Waiting for it shows a broken store at start-up. */
  ready: () => Promise<void>;
  /** Reloads the closed set. If that fails, the old set stays. */
  refresh: () => Promise<void>;
  /** Stops our timers and workers, and waits for our queries. The Knex instance stays open. */
  close: () => Promise<void>;
}

/**
 * Makes a policy for any host, and starts to load its closed set. It throws at once on a bad option.
 *
 * @example
 * const policy = createPolicy({ ...presets.recommended, auditStore, maxTopoUse: 10 });
 * const { ok, issues, claim } = await policy.admit(password);
 */
export const createPolicy = <Req = unknown>(options: PolicyOptions<Req> = {}): Policy =>
  startPolicy('createPolicy', options).policy;

/** The policy, with the engine that a host's layer builds on. */
export function startPolicy(
  owner: string,
  options: PolicyOptions<never>,
): { policy: Policy; engine: Engine } {
  const parts = toParts(owner, options);
  const { settings, audit } = parts;
  const rules = new Set<Rule>();
  const engine = toEngine(parts, rules);
  const review = createReview(settings);

  for (const rule of settings.rules) engine.adopt(rule);
  warnOfCap(options, settings);
  audit?.start(options.refreshIntervalMs);

  const policy: Policy = {
    ...createCounting(parts),
    async check(password, given = {}) {
      checkMethodOptions('check', given);
      const { issues } = await engine.judge(password, engine.ruleSet, given);
      return { ok: issues.length === 0, issues };
    },
    async admit(password, given = {}) {
      checkMethodOptions('admit', given);
      const { current, confirmation, fields, locale, scope } = given;
      const wanted = { current, confirmation, fields, locale, scope, claim: true };
      const { issues, claim } = await engine.judge(password, engine.ruleSet, wanted);
      return claim ? { ok: true, issues, claim } : { ok: false, issues, claim };
    },
    async review(password, given = {}) {
      checkMethodOptions('review', given);
      return review(password, given);
    },
    describe: (locale, given) => describe(settings, locale, given),
    fieldConfig: (locale, given) => toFieldConfig(parts, locale, given),
    schema: toSchema((password) => policy.check(password)),
    schemaFor(given) {
      checkMethodOptions('schemaFor', given);
      return toSchema((password) => policy.check(password, given));
    },
    ready: () => audit?.ready() ?? Promise.resolve(),
    refresh: () => audit?.refresh() ?? Promise.resolve(),
    async close() {
      await Promise.all([audit?.close(), ...Array.from(rules, async (rule) => rule.close?.())]);
    },
  };
  return { policy, engine };
}
