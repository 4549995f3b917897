import { pwned } from '../breach/pwned';
import { notCommon, presets as offline } from '../common';
import { COMMON_FAMILIES } from '../core/topologies/common';
import { notContextual } from '../core/rules/not-contextual';
import { notLikeCurrent } from '../core/rules/not-like-current';
import type { CheckerOptions } from '../core/settings';

type Preset = Required<Pick<CheckerOptions, 'minLength' | 'mode' | 'rules'>> & CheckerOptions;

/**
 * Plain options to spread. Each read makes new rules, so two policies share no cache. All but
 * `recommended` ask Pwned Passwords, unless you give `rules` of your own.
 *
 * @example passwordPolicy({ ...presets.recommended, auditStore })
 */
export const presets = {
  /** Refuses what is guessable and passes what is generated, with no network and no worker. */
  get recommended(): typeof offline.recommended {
    return offline.recommended;
  },

  /** NIST SP 800-63B-4, 3.1.1.2. It forbids composition rules, so topologies are only counted. */
  get nist(): Preset {
    return { minLength: 15, maxLength: 128, mode: 'monitor', rules: [notContextual(), pwned()] };
  },

  /** The same, where the password is always used with a second factor. */
  get nistWithSecondFactor(): Preset {
    return { ...presets.nist, minLength: 8 };
  },

  /** Every defence enforced, with long passphrases left alone. */
  get strict(): Preset {
    return {
      minLength: 12,
      mode: 'enforce',
      forbidden: COMMON_FAMILIES,
      exemptLength: 20,
      rules: [notContextual(), pwned(), notCommon(), notLikeCurrent()],
    };
  },
};
