import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { blocklistFile, createChecker } from '../../src';
import { FileDecoder, splitLines } from '../../src/files/decoder';
import { scratchFolder } from '../support/cleanup';
import { withCode } from '../support/passwords';
import { SAVED_AS } from '../support/saved-as';

const WORDS = ['WinterGate9', 'crème brûlée', 'cœur€šum', ' padded ', 'last'];

function saved(bytes) {
  const path = join(scratchFolder(), 'list.txt');
  writeFileSync(path, bytes);
  return path;
}

function listedIn(path, passwords) {
  const checker = createChecker({ rules: [blocklistFile(path)], minLength: 1, mode: 'monitor' });
  return passwords.filter((password) => !checker.passes(password));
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

  test.each([
    ['missing', () => 'no-such-list.txt', /no-such-list\.txt: there is no such file/],
    ['a folder', scratchFolder, /it is a folder/],
    ['compressed', () => saved(gzipSync(WORDS.join('\n'))), /list\.txt: it is binary/],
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
