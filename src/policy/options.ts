import { Audit } from '../audit/audit';
import { AUDIT_OPTIONS, type AuditOptions } from '../audit/options';
import { allCatalogues } from '../core/languages';
import { aFunction, checkOptions, either, type Expectations } from '../core/options';
import { aLanguageTag, CHECKER_OPTIONS, toSettings, type CheckerOptions } from '../core/settings';
import type { BodyRequest } from '../express/request';
import type { Engine } from './judge';
import { warnOfFaults } from './warn-of-faults';

export interface PolicyOptions<Req = BodyRequest>
  extends Omit<CheckerOptions, 'locale'>, AuditOptions {
  /**
   * A language tag, or a function that picks one for a request. Where neither gives one, the
   * request's `Accept-Language` decides. English is the fallback.
   */
  locale?: string | ((req: Req) => string | undefined);
}

const POLICY_OPTIONS: Expectations<PolicyOptions> = {
  ...CHECKER_OPTIONS,
  ...AUDIT_OPTIONS,
  locale: either(aLanguageTag, aFunction),
};

/** Checks the options, and builds an engine that has not touched the store yet. */
export function createEngine(options: PolicyOptions<never>): Engine {
  checkOptions('passwordPolicy', options, POLICY_OPTIONS);
  const locale = typeof options.locale === 'string' ? options.locale : undefined;
  const { onEvent = warnOfFaults() } = options;
  const settings = toSettings({ ...options, locale, onEvent }, allCatalogues());
  return { settings, audit: options.auditStore ? new Audit(options, settings.emit) : undefined };
}
