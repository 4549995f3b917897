import type { Submission } from '../core/read';
import { aFunction, aString, type Expectations } from '../core/options';
import type { Fields } from '../core/rules/rule';
import type { Engine } from '../policy/judge';
import type { Place } from './issue-chain';
import type { ChooseLocale } from './locale';
import { bodyField, bodyFields, type BodyRequest } from './request';

/** An engine that can also tell a request's language. */
export interface HttpEngine extends Engine {
  readonly chooseLocale: ChooseLocale;
}

/** Where a request holds what goes with the password. */
export interface CompanionOptions<Req = BodyRequest> {
  /** A body field that must hold the same password. */
  confirmField?: string;
  /** The body field with the old password, to check the distance from. */
  currentField?: string;
  /** What is known of the user, for `notContextual` and `strength`. Default: the body. */
  fields?: (req: Req) => Fields | undefined | PromiseLike<Fields | undefined>;
}

export const COMPANION_OPTIONS: Expectations<CompanionOptions> = {
  confirmField: aString,
  currentField: aString,
  fields: aFunction,
};

export async function submissionFrom(
  { chooseLocale }: HttpEngine,
  value: unknown,
  { req, paths, wildcards }: Place,
  { confirmField, currentField, fields }: CompanionOptions = {},
): Promise<Submission> {
  const companion = (field: string | undefined): { value: unknown } | undefined =>
    field === undefined ? undefined : { value: bodyField(req, field, wildcards) };
  return {
    value,
    current: companion(currentField),
    confirmation: companion(confirmField),
    fields: fields ? await fields(req) : bodyFields(req),
    secretFields: [paths[0], confirmField, currentField].filter((field) => field !== undefined),
    locale: chooseLocale(req),
    paths,
    request: req,
  };
}
