import { withHintWords, type CheckResult, type Issue } from '../core/messages/issues';

/** A [Standard Schema v1](https://standardschema.dev) for a password. */
export interface PasswordSchema {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly types?: { readonly input: string; readonly output: string } | undefined;
    readonly validate: (
      value: unknown,
    ) => Promise<{ value: string; issues?: undefined } | { issues: Issue[] }>;
  };
}

export const toSchema = (check: (value: unknown) => Promise<CheckResult>): PasswordSchema => ({
  '~standard': {
    version: 1,
    vendor: 'express-password-topology',
    async validate(value) {
      const { ok, issues } = await check(value);
      if (ok) return { value: value as string };
      return { issues: issues.map((issue) => ({ ...issue, message: withHintWords(issue) })) };
    },
  },
});
