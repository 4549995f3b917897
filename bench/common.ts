// What the estimate costs: at set-up, on ordinary passwords beside zxcvbn, and at its worst.
import { execFileSync } from 'node:child_process';
import { createChecker, estimatePassword, presets } from 'express-password-topology';
import {
  COMMONEST,
  DIGITS,
  DISGUISES,
  draw,
  GENERATORS,
  pick,
  times,
} from '../test/support/disguises';
import { inTurns, median, show } from './support/figures';
import { REAL } from './support/passwords';
import { createZxcvbn } from './support/zxcvbn';

const SET_UP = `require('express-password-topology/core');
  const inUse = () => (gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().arrayBuffers);
  const [before, start] = [inUse(), performance.now()];
  const { notCommon } = require('express-password-topology/common');
  const loaded = performance.now();
  notCommon();
  const indexed = performance.now();
  console.log(JSON.stringify([loaded - start, indexed - loaded, (inUse() - before) / 1e6]));`;
const setUps = times(9, () => {
  const output = execFileSync(process.execPath, ['--expose-gc', '-e', SET_UP]);
  return JSON.parse(String(output)) as number[];
});
const column = (index: number): number => median(setUps.map((figures) => figures[index] ?? NaN));
show('loading /common after /core', column(0), 'ms');
show('the first notCommon(), which indexes the lists', column(1), 'ms');
show('memory kept by both', column(2), 'MB');

const { check } = createChecker(presets.recommended);
const zxcvbn = createZxcvbn();

function msFor(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

for (const [name, set] of Object.entries({
  'Real passwords': REAL.filter(({ length }, rank) => length >= 8 && rank % 100 === 0),
  'Common passwords in disguise': Object.values(DISGUISES).flatMap((disguise) =>
    times(8, () => disguise(pick(COMMONEST))),
  ),
  'Generated passwords': Object.values(GENERATORS).flatMap((generate) => times(8, generate)),
})) {
  console.log(name);
  // One pass of ours is over too soon to time, so it makes several. Nothing is cached between them.
  const each = (passes: number, work: (password: string) => unknown) => async () =>
    (1000 * msFor(() => times(passes, () => set.map(work)))) / (passes * set.length);
  const compare = await inTurns(3, 'µs', {
    'check()': each(20, (password) => check(password)),
    'estimatePassword()': each(20, (password) => estimatePassword(password)),
    'zxcvbn-ts': each(1, (password) => zxcvbn.check(password)),
  });
  show('check() / zxcvbn-ts', compare('check()', 'zxcvbn-ts'));
  show('estimatePassword() / zxcvbn-ts', compare('estimatePassword()', 'zxcvbn-ts'));
}

// Ligatures unfold into many letters, `1il|7` have many readings, and digits alone need the most
// tries to find a hint. Each request is one choice from each of these.
const fieldsOf = (characters: string, size: number): object =>
  Object.fromEntries(times(199, () => [draw('abcdefgh', 8), draw(characters, size)]));
const FIELDS = [
  {},
  fieldsOf('ﷺ㌀㌖㌫', 64),
  fieldsOf('ﷺ㌀㌖㌫', 10),
  fieldsOf('il1t', 8),
  fieldsOf('한漢①é!', 10),
];
const PASSWORDS = [
  ...['1', '1|7', '㌀㌖', 'ﬃ'].map((unit) => unit.repeat(128 / unit.length)),
  draw('1!|7', 128),
  ...times(4, () => draw('17', 4) + draw(DIGITS, 8)),
  ...times(2, () => draw('il', 5) + draw('zxqjvwk', 7)),
];
const OLD_PASSWORDS = [undefined, draw('1il', 1024), draw('㌀㌖ﷺ', 1024)];

const slowest = Math.max(
  ...FIELDS.flatMap((fields) =>
    PASSWORDS.flatMap((password) =>
      OLD_PASSWORDS.map((current) =>
        median(times(5, () => msFor(() => check(password, { fields: { ...fields }, current })))),
      ),
    ),
  ),
);
show('the slowest request that we could build, hint included', slowest, 'ms');
show(
  'estimatePassword() on 1,024 hostile characters',
  Math.max(
    ...['1!|7', 'qw', '10'].map((units) =>
      median(times(5, () => msFor(() => estimatePassword(draw(units, 1024))))),
    ),
  ),
  'ms',
);
