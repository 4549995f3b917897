import type { Meta, ValidationChain } from 'express-validator';
import { withHintWords } from '../core/messages/issues';
import { aString, checkOptions, checkValue } from '../core/options';
import type { RuleSet } from '../core/rules/rule-set';
import { listedTopology } from '../core/rules/topology';
import type { TopologyList } from '../core/topologies/list';
import type { Engine } from '../policy/engine';
import { issueChain, toBodyField, unlessSentTwice, type FindIssues } from './issue-chain';
import { mustBeCalled } from './mounting';
import type { BodyRequest } from './request';
import { FIELD_OPTIONS, optionsFrom, type FieldOptions } from './request-options';

/** For `.custom()` in a chain of your own, which must also call `.hide()`. */
export type Validator = (value: unknown, meta: Meta) => Promise<true>;

/** express-validator chains on the body. They hide the value and record nothing. */
export interface Chains {
  /** Not banned and not closed; or, with a list, only what the list lets through. */
  topology: (field?: string, list?: TopologyList) => ValidationChain;
  /** Far enough from the old password in `currentField`, which must be there. */
  topoDist: (field: string, currentField: string) => ValidationChain;
  /** The whole policy. */
  password: <Req = BodyRequest>(field?: string, options?: FieldOptions<Req>) => ValidationChain;
  validators: {
    topology: (list?: TopologyList) => Validator;
    topoDist: (currentField: string) => Validator;
  };
}

/** Holds a field to a rule set, and records nothing. */
export const judging =
  (engine: Engine, ruleSet: RuleSet, options?: FieldOptions): FindIssues =>
  async (value, field) =>
    (await engine.judge(value, ruleSet, await optionsFrom(field, options))).issues;

export function createChains(engine: Engine): Chains {
  const topology = (list?: TopologyList): FindIssues =>
    list === undefined
      ? judging(engine, { rules: [engine.openTopology] })
      : judging(engine, { rules: [listedTopology(list)], verbatim: true });

  function topoDist(currentField: string): FindIssues {
    checkValue('topoDist: the field of the current password', currentField, aString);
    return judging(engine, { rules: [engine.farFromCurrent] }, { currentField });
  }

  // Whatever a custom validator throws is shown to the user, so a fault gets a fixed message.
  const toValidator =
    (findIssues: FindIssues): Validator =>
    async (value, meta) => {
      const field = toBodyField(meta);
      let messages: string[];
      try {
        messages = (await findIssues(unlessSentTwice(value, meta), field)).map(withHintWords);
      } catch {
        messages = [engine.messageOf({ code: 'unchecked' }, await optionsFrom(field))];
      }
      if (messages.length > 0) throw new Error(messages.join(' '));
      return true;
    };

  return {
    topology: mustBeCalled('policy.topology', (field = 'password', list) =>
      issueChain(field, topology(list)),
    ),
    topoDist: mustBeCalled('policy.topoDist', (field, currentField) =>
      issueChain(field, topoDist(currentField)),
    ),
    password: mustBeCalled('policy.password', (field = 'password', options = {}) => {
      checkOptions('password', options, FIELD_OPTIONS);
      return issueChain(field, judging(engine, engine.ruleSet, options as FieldOptions));
    }),
    validators: {
      topology: (list) => toValidator(topology(list)),
      topoDist: (currentField) => toValidator(topoDist(currentField)),
    },
  };
}
