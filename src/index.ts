export * from './core';
export { AuditSecretMismatchError, AuditStoreError } from './audit/errors';
export { migrationConfig, type MigrationConfig } from './audit/migration-config';
export type { AuditStore } from './audit/options';
export type { ScopeReport } from './audit/report';
export type { Claim } from './audit/visit';
export { pwned, type PwnedOptions } from './breach/pwned';
export { UnavailableError } from './core/errors';
export {
  errorBag,
  rejectInvalid,
  type ErrorBag,
  type FieldError,
  type RejectOptions,
} from './express/errors';
export type { BodyRequest, Middleware } from './express/request';
export type { ChangeOptions, HelperOptions } from './express/route-helpers';
export type { AppRule, AppRuleContext } from './express/rule-strings/app-rules';
export type { FieldRules, ValidateOptions } from './express/rule-strings/validate';
export { blocklistFile } from './files/blocklist-file';
export type { DescribeOptions, Requirement } from './policy/describe';
export type { PolicyOptions } from './policy/options';
export { passwordPolicy, type PasswordPolicy } from './policy/policy';
export { presets } from './policy/presets';
export type { PasswordSchema } from './policy/schema';
