// The password field, for browsers. Loading it touches no DOM, so a server may import it too.
export type { FieldConfig } from '../core/field-config';
export { attachPasswordField } from './attach';
export type { PasswordField, PasswordFieldError, PasswordFieldOptions } from './attach';
