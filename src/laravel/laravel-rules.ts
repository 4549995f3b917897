export { STANDARD_RULES as LARAVEL_RULES } from './rules/standard';
