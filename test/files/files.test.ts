import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { blocklistFile, createChecker } from '../../src';
import { FileDecoder, splitLines } from '../../src/files/decoder';
import { scratchFolder } from '../support/cleanup';
import { COUNTED, FORMS } from '../support/lists';
import { codesOf, withCode } from '../support/passwords';
import { testPolicy } from '../support/policies';
import { SAVED_AS } from '../support/saved-as';

const WORDS = ['WinterGate9', 'crème brûlée', 'cœur€šum', ' padded ', 'last'];

function saved(bytes) {
  const path = join(scratchFolder(), 'list.txt');
  writeFileSync(path, bytes);
  return path;
}

const warningsFor = (path, options = undefined) =>
  testPolicy({ rules: [blocklistFile(path, options)] }).events;

function listedIn(path, passwords, options = undefined) {
  const checker = createChecker({
    rules: [blocklistFile(path, options)],
    minLength: 1,
    mode: 'monitor',
  });
  return passwords.filter((password) => codesOf(checker.check(password)).includes('blocklist'));
}

describe('blocklistFile', () => {
  test.each(SAVED_AS)('reads %s', (_, save) => {
    const listed = [...WORDS.map((word) => word.toUpperCase()), 'padded'];
    expect(listedIn(saved(save(WORDS.join('\n\n'))), [...listed, 'other'])).toEqual(listed);
  });

  test('reads UTF-16 with no mark and no Latin letter, by a file URL', () => {
    const words = ['пароль', '一二三四', 'йцукен'];
    const path = saved(Buffer.from(`${words.join('\n')}\n`, 'utf16le'));
    expect(listedIn(pathToFileURL(path), words)).toEqual(words);
  });

  test('reads a list joined from files in two encodings', () => {
    const path = saved(
      Buffer.concat([Buffer.from('crème\n', 'latin1'), Buffer.from('\ufeffbrûlée\n')]),
    );
    expect(listedIn(path, ['crème', 'brûlée'])).toEqual(['crème', 'brûlée']);
  });

  test.each(FORMS)(
    'blocks the passwords of %s, gzipped or not, and no whole line',
    (_, format, text) => {
      const listed = COUNTED.map(([password]) => password);
      const line = format === 'plain' ? 'other' : text.trimEnd().split('\n').at(-1).slice(-100);
      for (const path of [saved(text), saved(gzipSync(text))]) {
        expect(listedIn(path, [...listed, line])).toEqual(listed);
        expect(warningsFor(path)).toEqual([]);
      }
    },
  );

  test('in doubt it warns and blocks both readings, until the form is named', () => {
    const path = saved('blink 182\ncatch 22\n');
    const tried = ['blink 182', 'blink'];
    expect(listedIn(path, tried)).toEqual(tried);
    expect(warningsFor(path)).toEqual([withCode('WARN_LIST_FORMAT', '"format" option')]);
    expect(listedIn(path, tried, { format: 'plain' })).toEqual(['blink 182']);
    expect(listedIn(path, tried, { format: 'count-last' })).toEqual(['blink']);
    expect(warningsFor(path, { format: 'plain' })).toEqual([]);
    expect(() => blocklistFile(path, { format: 'tsv' })).toThrow(
      withCode('ERR_INVALID_OPTION', '"csv"'),
    );
  });

  test.each(['', '\ufeff', '\r\n \n', 'password,count\n', gzipSync('')])(
    '%j warns that it is empty',
    (content) => {
      expect(warningsFor(saved(content))).toEqual([withCode('WARN_EMPTY_BLOCKLIST', 'list.txt')]);
    },
  );

  test.each([
    ['missing', () => 'no-such-list.txt', /no-such-list\.txt: there is no such file/],
    ['a folder', scratchFolder, /it is a folder/],
    ['compressed', () => saved(deflateSync(WORDS.join('\n'))), /list\.txt: it is binary/],
    ['gzipped and cut', () => saved(gzipSync(WORDS.join('\n')).subarray(0, -9)), /cut short/],
    ['gzipped and damaged', () => saved(gzipSync(WORDS.join('\n')).fill(7, 20, 30)), /damaged/],
    ['text with a NUL', () => saved('one\n\0two\nthree\n'), /it is binary/],
    ['one endless line', () => saved('a'.repeat(100_000)), /a line is longer/],
  ])('a file that is %s throws at set-up', (_, make, message) => {
    const path = make();
    expect(() => blocklistFile(path)).toThrow(withCode('ERR_UNREADABLE_FILE'));
    expect(() => blocklistFile(path)).toThrow(message);
  });
});

test('the lines are the same wherever the chunks are cut', () => {
  const lines = Array(200).fill(WORDS).flat();
  fc.assert(
    fc.property(
      fc.constantFrom(...SAVED_AS),
      fc.integer({ min: 1, max: 5000 }),
      ([, save], size) => {
        const bytes = save(lines.join('\n'));
        const decoder = new FileDecoder('list');
        const read = [];
        for (let at = 0; at < bytes.length; at += size)
          read.push(...splitLines(decoder.decode(bytes.subarray(at, at + size))));
        expect([...read, ...splitLines(decoder.decode())]).toEqual(lines);
      },
    ),
  );
});
