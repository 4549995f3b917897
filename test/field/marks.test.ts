import fc from 'fast-check';
import { createChecker, toTopology } from '../../src/core';
import { fillMarks, findMarks } from '../../src/field/marks';
import { follow } from '../support/passwords';

const edit = (at, insert) => ({ at, insert });

/** The value with `[u]` at each empty mark, and each addition in angle brackets. */
const drawn = (refused, edits, value = refused) =>
  findMarks(refused, edits, value)?.reduceRight(
    (text, { insert, start, end }) =>
      text.slice(0, start) +
      (start === end ? `[${insert}]` : `<${text.slice(start, end)}>`) +
      text.slice(end),
    value,
  );

test.each([
  ['Winter26', 'Wi[d][u]nter26[s]'],
  ['WiXnter26', 'Wi[d]<X>nter26[s]'],
  ['Winter26😀', 'Wi[d][u]nter26<😀>'],
  ['Wi4E\u0301nter26#', 'Wi<4><E\u0301>nter26<#>'],
  ['WiX4nter26', undefined],
  ['Wi44nter26', undefined],
  ['Win4ter26', undefined],
  ['Winter2', undefined],
  ['Winter26 ', undefined],
  ['', undefined],
])('after a hint for Winter26, %j is %s', (value, expected) => {
  expect(drawn('Winter26', [edit(2, 'd'), edit(2, 'u'), edit(8, 's')], value)).toBe(expected);
});

test.each([
  ['re\u0301sume\u0301', 2, 're\u0301[d]sume\u0301'],
  ['\u1112\u1161\u11ab\u1100\u1173\u11af', 1, '\u1112\u1161\u11ab[d]\u1100\u1173\u11af'],
  ['👩‍👧ab', 4, '👩‍👧a[d]b'],
  ['  owl ', 5, '  owl[d] '],
  ['owl', 4, undefined],
])('in %j, place %i is %s', (password, at, expected) => {
  expect(drawn(password, [edit(at, 'd')])).toBe(expected);
});

test('filling the marks follows the hint, and changes nothing that was typed', () => {
  const checker = createChecker({ minLength: 1, minLevDist: 3 });
  const pieces = fc.constantFrom(
    'a',
    'Z',
    '7',
    '!',
    ' ',
    'e\u0301',
    '\u0958',
    '👩‍👧',
    'ש',
    '\u1112\u1161',
  );
  fc.assert(
    fc.property(fc.array(pieces, { maxLength: 10 }), (parts) => {
      const password = parts.join('');
      const hint = checker.check(password, { current: password.trim() }).issues[0].hint;
      fc.pre(hint !== undefined);
      const filled = fillMarks(password, findMarks(password, hint.edits, password));
      expect(toTopology(filled)).toBe(toTopology(follow(password, hint)));
      expect(drawn(password, hint.edits, filled).replace(/<.>/g, '')).toBe(password);
    }),
  );
});
