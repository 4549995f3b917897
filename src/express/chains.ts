import type { Meta, ValidationChain } from 'express-validator';
import { withHintWords } from '../core/messages/issues';
import { aString, checkOptions, checkValue } from '../core/options';
import type { RuleSet } from '../core/rules/rule-set';
import { farFromCurrent, listedTopology, openTopology } from '../core/rules/topology';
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
  /**
   * Checks that a topology is neither banned nor closed.
   *
   * @param field A path in the body. Default `'password'`.
   * @param list Check only this list instead, as for a phone number. `!` before an entry forbids it.
   * @returns The chain.
   * @throws `ERR_INVALID_TOPOLOGY` if the list is empty or malformed.
   */
  topology: (field?: string, list?: TopologyList) => ValidationChain;
  /**
   * Checks that a topology is far enough from the old password's.
   *
   * @param field The path of the new password.
   * @param currentField The path of the old one, which must be there.
   * @returns The chain.
   * @throws `ERR_INVALID_OPTION` if a path is missing.
   */
  topoDist: (field: string, currentField: string) => ValidationChain;
  /**
   * Checks the whole policy.
   *
   * @param field A path in the body. Default `'password'`.
   * @param options Where the confirmation, the old password and the user's details are.
   * @returns The chain.
   * @throws A `PasswordPolicyError` if an option is unknown or wrong.
   */
  password: <Req = BodyRequest>(field?: string, options?: FieldOptions<Req>) => ValidationChain;
  /** The first two checks, for `.custom()` in a chain of your own. */
  validators: {
    /**
     * Checks that a topology is neither banned nor closed.
     *
     * @param list Check only this list instead.
     * @returns A validator, which rejects with the message of a refusal.
     * @throws `ERR_INVALID_TOPOLOGY` if the list is empty or malformed.
     */
    topology: (list?: TopologyList) => Validator;
    /**
     * Checks that a topology is far enough from the old password's.
     *
     * @param currentField The path of the old password.
     * @returns A validator, which rejects with the message of a refusal.
     * @throws `ERR_INVALID_OPTION` if the path is missing.
     */
    topoDist: (currentField: string) => Validator;
  };
}

/** Holds a field to a rule set, and records nothing. */
export const issuesUnder =
  (engine: Engine, ruleSet: RuleSet, options?: FieldOptions): FindIssues =>
  async (value, field) =>
    (await engine.judge(value, ruleSet, await optionsFrom(field, options))).issues;

export function createChains(engine: Engine): Chains {
  const topology = (list?: TopologyList): FindIssues =>
    list === undefined
      ? issuesUnder(engine, { rules: [openTopology(engine.settings)] })
      : issuesUnder(engine, { rules: [listedTopology(list)], verbatim: true });

  function topoDist(currentField: string): FindIssues {
    checkValue('topoDist: the field of the current password', currentField, aString);
    return issuesUnder(engine, { rules: [farFromCurrent(engine.settings)] }, { currentField });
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
      return issueChain(field, issuesUnder(engine, engine.ruleSet, options as FieldOptions));
    }),
    validators: {
      topology: (list) => toValidator(topology(list)),
      topoDist: (currentField) => toValidator(topoDist(currentField)),
    },
  };
}
