// What the package exports of the store.
export type { Claim } from './counts';
export { AuditSecretMismatchError, AuditStoreError } from './errors';
export { migrationConfig, type MigrationConfig } from './migration-config';
export type { AuditStore } from './options';
export type { ScopeReport } from './report';
