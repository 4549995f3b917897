import type { Meta, ValidationChain } from 'express-validator';
import { phrase, withHintWords } from '../core/messages/issues';
import { aString, checkOptions, checkValue } from '../core/options';
import { planOf, wholePolicy, type Plan } from '../core/rules/rule-set';
import { farFromCurrent, listedTopology, openTopology } from '../core/rules/topology';
import type { TopologyList } from '../core/topologies/list';
import { judge } from '../policy/judge';
import { issueChain, placeOf, unlessSentTwice, type FindIssues } from './issue-chain';
import type { BodyRequest } from './request';
import { COMPANION_OPTIONS, submissionFrom } from './submission';
import type { CompanionOptions, HttpEngine } from './submission';

/** For `.custom()` in a chain of your own, which must also call `.hide()`. */
export type Validator = (value: unknown, meta: Meta) => Promise<true>;

/** express-validator chains on the body. They hide the value and record nothing. */
export interface Chains {
  /** Not banned and not closed; or, with a list, only what the list lets through. */
  topology: (field?: string, list?: TopologyList) => ValidationChain;
  /** Far enough from the old password in `currentField`, which must be there. */
  topoDist: (field: string, currentField: string) => ValidationChain;
  /** The whole policy. */
  password: <Req = BodyRequest>(field?: string, options?: CompanionOptions<Req>) => ValidationChain;
  validators: {
    topology: (list?: TopologyList) => Validator;
    topoDist: (currentField: string) => Validator;
  };
}

export function createChains(engine: HttpEngine): Chains {
  const { settings } = engine;

  const judging =
    (plan: Plan, companions?: CompanionOptions): FindIssues =>
    async (value, place) =>
      (await judge(engine, plan, await submissionFrom(engine, value, place, companions))).issues;

  const topology = (list?: TopologyList): FindIssues =>
    judging(planOf(list === undefined ? openTopology(settings) : listedTopology(list)));

  function topoDist(currentField: string): FindIssues {
    checkValue('topoDist: the field of the current password', currentField, aString);
    return judging(planOf(farFromCurrent(settings)), { currentField });
  }

  // Whatever a custom validator throws is shown to the user, so a fault gets a fixed message.
  const toValidator =
    (findIssues: FindIssues): Validator =>
    async (value, meta) => {
      const place = placeOf(meta);
      let messages: string[];
      try {
        messages = (await findIssues(unlessSentTwice(value, meta), place)).map(withHintWords);
      } catch {
        const phrasebook = settings.wording.phrasebook(engine.chooseLocale(place.req));
        messages = [phrase(phrasebook, ['unchecked'], {}, undefined, place.paths)];
      }
      if (messages.length > 0) throw new Error(messages.join(' '));
      return true;
    };

  return {
    topology: (field = 'password', list) => issueChain(field, topology(list)),
    topoDist: (field, currentField) => issueChain(field, topoDist(currentField)),
    password(field = 'password', options = {}) {
      checkOptions('password', options, COMPANION_OPTIONS);
      return issueChain(field, judging(wholePolicy(settings), options as CompanionOptions));
    },
    validators: {
      topology: (list) => toValidator(topology(list)),
      topoDist: (currentField) => toValidator(topoDist(currentField)),
    },
  };
}
