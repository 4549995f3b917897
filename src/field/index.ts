// The password field, for browsers. Loading it touches no DOM, so a server may import it too.
export type { EstimatorRule, FieldConfig } from '../core/field-config';
export type { Requirement } from '../core/messages/describe';
export { attachPasswordField } from './attach';
export type { Estimator } from './estimator';
export type { PasswordField, PasswordFieldError } from './options';
export type { PasswordFieldOptions, PasswordFieldState } from './options';
