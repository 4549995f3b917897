import { emptyReport, reportScope, type ScopeReport } from '../audit/report';
import { DEFAULT_SCOPE } from '../audit/scopes';
import { toSubmission, type CheckOptions } from '../core/read';
import type { CheckResult } from '../core/messages/issues';
import { wholePolicy } from '../core/rules/rule-set';
import { createChains, type Chains } from '../express/chains';
import { createLocaleChooser } from '../express/locale';
import type { BodyRequest } from '../express/request';
import { createRouteHelpers, type RouteHelpers } from '../express/route-helpers';
import { createValidate, type Validate } from '../laravel/validate';
import { describe, type DescribeOptions, type Requirement } from '../core/messages/describe';
import { judge } from './judge';
import { createEngine, type PolicyOptions } from './options';
import { createRecording, type Recording } from './recording';
import { toSchema, type PasswordSchema } from './schema';

export interface PasswordPolicy extends RouteHelpers, Chains, Recording {
  /** Resolves when the closed set is loaded. Waiting for it shows a broken store at start-up. */
  ready: () => Promise<void>;
  /** Reloads the closed set. If that fails, the old set stays. */
  refresh: () => Promise<void>;
  /** Stops our timers and workers, and waits for our queries. The Knex instance stays open. */
  close: () => Promise<void>;
  /** Judges a password, and records nothing. */
  check: (password: unknown, options?: CheckOptions) => Promise<CheckResult>;
  /** The requirements, to show before anyone types. */
  describe: (locale?: string, options?: DescribeOptions) => Requirement[];
  /** How this policy's scope is spread over topologies. The result is sensitive. */
  report: () => Promise<ScopeReport>;
  validate: Validate;
  schema: PasswordSchema;
}

/**
 * Makes a policy, and starts to load its closed set. It throws at once on a bad option.
 *
 * @example
 * const policy = passwordPolicy({ auditStore: audit, maxTopoUse: 10 });
 * app.post('/register', policy.register(), createUser);
 */
export function passwordPolicy<Req extends BodyRequest = BodyRequest>(
  options: PolicyOptions<Req> = {},
): PasswordPolicy {
  const core = createEngine(options);
  const { settings, audit } = core;
  const { locale } = options as PolicyOptions;
  const engine = { ...core, chooseLocale: createLocaleChooser(locale, settings.wording) };
  const plan = wholePolicy(settings);
  const retained = settings.rules.map((rule) => rule.retain?.());
  audit?.start(options.refreshIntervalMs);

  async function check(password: unknown, checkOptions?: CheckOptions): Promise<CheckResult> {
    const { issues } = await judge(engine, plan, toSubmission(password, checkOptions));
    return { ok: issues.length === 0, issues };
  }

  return {
    ...createRouteHelpers(engine),
    ...createChains(engine),
    ...createRecording(engine),
    validate: createValidate(engine, (rule) => retained.push(rule.retain?.())),
    check,
    schema: toSchema(check),
    describe: (language, describeOptions) => describe(settings, language, describeOptions),
    ready: () => audit?.ready() ?? Promise.resolve(),
    refresh: () => audit?.refresh() ?? Promise.resolve(),
    async report() {
      if (!audit) return emptyReport(options.scope ?? DEFAULT_SCOPE);
      const { database, scope } = audit.usage;
      await audit.prerequisite([]);
      return reportScope(database, scope, audit.keying.keyId !== null, audit.cap);
    },
    async close() {
      await Promise.all([audit?.close(), ...retained.splice(0).map(async (letGo) => letGo?.())]);
    },
  };
}
