import { execFileSync } from 'node:child_process';
import { createChecker, notCommon } from 'express-password-topology';
import { DISGUISES, draw, GENERATORS, pick, COMMONEST, times } from '../test/support/disguises';
import { median, show, target } from './support/figures';
import { megabytesInUse } from './support/memory';

const [memoryBefore, start] = [await megabytesInUse(), performance.now()];
const rules = [notCommon()];
show('the first notCommon(), which builds the index', performance.now() - start, 'ms');
target('memory kept', (await megabytesInUse()) - memoryBefore, 'at most', 15, 'MB');

const { passes } = createChecker({ rules, mode: 'monitor', maxLength: 1024 });

function msOnce(password: string): number {
  const before = performance.now();
  passes(password);
  return performance.now() - before;
}

/** The least of three runs, so that a pause of the machine does not count. */
const msFor = (password: string): number => Math.min(...times(3, () => msOnce(password)));

const SETS = {
  'common passwords in disguise': Object.values(DISGUISES).flatMap((disguise) =>
    times(200, () => disguise(pick(COMMONEST))),
  ),
  'generated passwords': Object.values(GENERATORS).flatMap((generate) => times(200, generate)),
};
for (const [name, set] of Object.entries(SETS)) {
  target(`the median, on ${name}`, 1000 * median(set.map(msFor)), 'at most', 100, 'µs');
}

// Characters with many readings, repeated so that the text stays cheap and the search goes on.
const hostile = times(600, () => draw('1!|il0o$5s7@a4e3', 1 + Number(pick('01237'))))
  .flatMap((unit) => [16, 32, 128, 1024].map((length) => unit.repeat(length).slice(0, length)))
  .concat(['\ufdfa', '㌖', 'ß', '🦊'].map((unit) => unit.repeat(1024)));
target('the slowest of the hostile inputs', Math.max(...hostile.map(msFor)), 'at most', 10, 'ms');

const SLOW_UNITS = ['1', '12', '1|', '1!7$', '010', '11121', '19911991', '1!|71!|7l', '\ufdfa'];
const repeats = SLOW_UNITS.map((unit) =>
  median(times(5, () => msOnce(unit.repeat(1024 / unit.length)))),
);
target('the slowest of the chosen repeats', Math.max(...repeats), 'at most', 10, 'ms');

// /common is the list and little else, so this is what a program that never calls it pays.
const TIMED_LOAD = `require('express-password-topology/core');
  const start = performance.now();
  require('express-password-topology/common');
  console.log(performance.now() - start);`;
const loads = times(9, () => Number(execFileSync(process.execPath, ['-e', TIMED_LOAD])));
target('loading /common after /core', median(loads), 'at most', 10, 'ms');
