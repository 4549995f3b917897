import { createChecker } from 'express-password-topology/core';
import { do_not_optimize, measure } from 'mitata';
import PasswordValidator from 'password-validator';
import validator from 'validator';
import { inTurns, show, target } from './support/figures';
import { MIXED_SCRIPT, REAL } from './support/passwords';

const { passes } = createChecker({});
const schema = new PasswordValidator().min(8).max(128).uppercase().lowercase().digits().symbols();

function bareScan(password: string): boolean {
  let seen = 0;
  for (let index = 0; index < password.length; index++) seen |= password.charCodeAt(index);
  return seen < 128;
}

const SETS = {
  'ASCII, the whole dictionary': REAL,
  // A short password ends password-validator's work early, and ours too.
  'ASCII, 8 characters or more': REAL.filter(({ length }) => length >= 8),
  'Mixed scripts': MIXED_SCRIPT,
};

for (const [name, set] of Object.entries(SETS)) {
  // As a body parser would hand them over: flat strings, not slices of one large text.
  const passwords = JSON.parse(JSON.stringify(set)) as string[];
  const timing = (check: (password: string) => unknown) => async () => {
    const { p50 } = await measure(
      () =>
        do_not_optimize(
          passwords.reduce((passed, password) => (check(password) ? passed + 1 : passed), 0),
        ),
      { min_cpu_time: 1e8, min_samples: 3 },
    );
    return p50 / passwords.length;
  };
  console.log(name);
  const compare = await inTurns(9, 'ns', {
    'passes()': timing(passes),
    'password-validator': timing((password) => schema.validate(password)),
    isStrongPassword: timing((password) => validator.isStrongPassword(password)),
    'a bare scan': timing(bareScan),
  });
  const ratio = compare('passes()', 'password-validator');
  if (set === MIXED_SCRIPT) show('passes() / password-validator', ratio);
  else target('passes() / password-validator', ratio, 'at most', 0.6);
}
