import type { ServerResponse } from 'node:http';
import { body, validationResult, type ValidationChain } from 'express-validator';
import { readText } from '../core/read';
import { toIssues } from '../core/messages/issues';
import { aFunction, checkOptions, checkValue, either, exactly } from '../core/options';
import type { Expectation } from '../core/options';
import { wholePolicy } from '../core/rules/rule-set';
import type { Failure } from '../core/rules/rule';
import { judge } from '../policy/judge';
import { rejectInvalid, type RejectOptions } from './errors';
import { fastRun } from './fast-run';
import { HeldClaims } from './held-claims';
import { issueChain } from './issue-chain';
import { toError, type BodyRequest, type Middleware } from './request';
import { submissionFrom, type CompanionOptions, type HttpEngine } from './submission';

export interface HelperOptions<Req = BodyRequest, Res = ServerResponse>
  extends Omit<CompanionOptions<Req>, 'currentField'>, RejectOptions<Req, Res> {
  /** The body field with the new password. Default `'password'`. */
  field?: string;
}

export interface ChangeOptions<Req = BodyRequest, Res = ServerResponse> extends HelperOptions<
  Req,
  Res
> {
  /** The body field with the old password. Default `'current_password'`. */
  currentField?: string;
  /** Only `true` passes. Give `false` in its place if the app has verified the password already. */
  verifyCurrent: ((req: Req, current: string) => boolean | PromiseLike<boolean>) | false;
}

type Helper = <Req extends BodyRequest = BodyRequest, Res extends ServerResponse = ServerResponse>(
  options?: HelperOptions<Req, Res>,
) => Middleware;

/** Each helper answers 422, or else claims a use of the topology and calls `next()`. */
export interface RouteHelpers {
  register: Helper;
  /** Mount it after the check of the reset token. */
  reset: Helper;
  change: <Req extends BodyRequest = BodyRequest, Res extends ServerResponse = ServerResponse>(
    options: ChangeOptions<Req, Res>,
  ) => Middleware;
  /** Call it right after saving the password. The claim then stays, whatever follows. */
  keep: (req: object) => void;
  /** Gives the claim back, where the password was not saved but the answer is no 4xx. */
  release: (req: object) => Promise<void>;
}

const aSingleField: Expectation = [
  'the path of one field, with no wildcard',
  (value) => typeof value === 'string' && /^[^*]+$/.test(value),
];

const aVerifier = either(aFunction, exactly(false));

const HELPER_OPTIONS = {
  field: aSingleField,
  confirmField: aSingleField,
  fields: aFunction,
  onReject: aFunction,
};

const CHANGE_OPTIONS = { ...HELPER_OPTIONS, currentField: aSingleField, verifyCurrent: aVerifier };

export function createRouteHelpers(engine: HttpEngine): RouteHelpers {
  const claims = new HeldClaims();

  const withoutCurrent =
    (name: string): Helper =>
    (options = {}) => {
      checkOptions(name, options, HELPER_OPTIONS);
      return createHelper(engine, claims, options as HelperOptions);
    };

  return {
    register: withoutCurrent('register'),
    reset: withoutCurrent('reset'),
    change(options) {
      // The default is for JavaScript callers, who should hear what is missing.
      const given = (options as unknown) === undefined ? {} : options;
      checkOptions('change', given, CHANGE_OPTIONS);
      const { currentField = 'current_password', verifyCurrent } = given as ChangeOptions;
      checkValue('change: "verifyCurrent"', verifyCurrent, aVerifier);
      const currentChain = verifyingChain(engine, currentField, verifyCurrent);
      return createHelper(engine, claims, { ...given, currentField }, currentChain);
    },
    keep: (req) => {
      claims.keep(req);
    },
    release: (req) => claims.release(req),
  };
}

function verifyingChain(
  { settings, chooseLocale }: HttpEngine,
  currentField: string,
  verifyCurrent: ChangeOptions['verifyCurrent'],
): ValidationChain {
  async function findFailure(req: BodyRequest, value: unknown): Promise<Failure | undefined> {
    const text = readText(value);
    if (typeof text !== 'string') return text;
    const verified: unknown =
      verifyCurrent === false || (await verifyCurrent(req, value as string));
    return verified === true ? undefined : { code: 'current_password' };
  }

  return issueChain(currentField, async (value, { req, paths }) => {
    const failure = await findFailure(req, value);
    if (!failure) return [];
    return toIssues([failure], undefined, { value, paths, locale: chooseLocale(req) }, settings);
  });
}

function createHelper(
  engine: HttpEngine,
  claims: HeldClaims,
  options: HelperOptions & CompanionOptions,
  currentChain?: ValidationChain,
): Middleware {
  const { field = 'password', confirmField, onReject } = options;
  const plan = wholePolicy(engine.settings);

  const passwordChain = issueChain(field, async (value, place) => {
    const submission = await submissionFrom(engine, value, place, options);
    const mayClaim = engine.audit !== undefined && validationResult(place.req).isEmpty();
    const { issues, claim } = await judge(engine, plan, submission, { claim: mayClaim });
    if (claim) claims.hold(place.req, claim);
    return issues;
  });
  // Until the old password is verified, the new one is compared with nothing, not even the store.
  const presenceChain = issueChain(field, async (value, place) => {
    const submission = await submissionFrom(engine, value, place);
    return (await judge(engine, { ...plan, rules: [] }, submission)).issues;
  });
  // It checks nothing, but lets `matchedData` and `checkExact` know the field.
  const confirmChain = confirmField === undefined ? undefined : body(confirmField).hide();

  const runPasswordChain = fastRun(passwordChain, field);
  const answerOrGoOn = rejectInvalid({ onReject });

  async function runChains(req: BodyRequest): Promise<void> {
    const verified = !currentChain || (await currentChain.run(req)).isEmpty();
    if (confirmChain) await confirmChain.run(req);
    await (verified ? runPasswordChain(req) : presenceChain.run(req));
  }

  return (req, res, next) => {
    runChains(req).then(
      () => {
        claims.releaseOn4xx(req, res);
        answerOrGoOn(req, res, next);
      },
      (thrown: unknown) => {
        next(toError(thrown));
      },
    );
  };
}
