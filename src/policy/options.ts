import { Audit } from '../audit/audit';
import { aScope, AUDIT_OPTIONS, type AuditOptions } from '../audit/options';
import { allCatalogues } from '../core/languages';
import { aFunction, checkOptions, either, type Expectations } from '../core/options';
import { aLanguageTag, CHECKER_OPTIONS, toSettings } from '../core/settings';
import type { CheckerOptions, Settings } from '../core/settings';
import type { ScopeOption } from './scope';
import { warnOfFaults } from './warnings';

/** `Req` is the host's request. Only chains and route helpers have one to give to a function. */
export interface PolicyOptions<Req = unknown>
  extends Omit<CheckerOptions, 'locale'>, Omit<AuditOptions, 'scope'> {
  /**
   * A language tag, or a function that picks one for a request. Where neither gives one, the
   * request's `Accept-Language` decides. English is the fallback.
   */
  locale?: string | ((req: Req) => string | undefined);
  /** The population that the counts belong to, or a function that names a request's tenant. */
  scope?: ScopeOption<Req>;
}

/** What a policy is made of. Nothing outside this folder sees it. */
export interface Parts {
  readonly options: PolicyOptions<object>;
  readonly settings: Settings;
  readonly audit: Audit | undefined;
}

const POLICY_OPTIONS: Expectations<PolicyOptions> = {
  ...CHECKER_OPTIONS,
  ...AUDIT_OPTIONS,
  locale: either(aLanguageTag, aFunction),
  scope: either(aScope, aFunction),
};

/** Checks the options that `owner` was given. The store is not touched yet. */
export function toParts(owner: string, options: PolicyOptions<never>): Parts {
  checkOptions(owner, options, POLICY_OPTIONS);
  const locale = typeof options.locale === 'string' ? options.locale : undefined;
  const { onEvent = warnOfFaults() } = options;
  const settings = toSettings({ ...options, locale, onEvent }, allCatalogues());
  const audit = options.auditStore ? new Audit(options, settings.emit) : undefined;
  return { options: { ...options } as Parts['options'], settings, audit };
}
