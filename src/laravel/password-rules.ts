export { passwordRules } from './rules/password';
