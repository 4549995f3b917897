import { readFileSync } from 'node:fs';
import { checkOptions, checkValue, either, exactly } from '../core/options';
import { blocklist } from '../core/rules/blocklist';
import type { Rule } from '../core/rules/rule';
import { FileDecoder, systemReason, unreadable } from './decoder';
import { unpack } from './gzip';
import { LIST_FORMATS, type ListFormat } from './lists/form';
import { ListReader } from './lists/reader';
import { aPath, toAbsolutePath } from './path';

export type { ListFormat };

export interface BlocklistFileOptions {
  /** The form of the list. Default: it is told from the file's first lines. */
  format?: ListFormat;
}

// A `Set` holds little more, and this many already take a gigabyte.
const MAX_ENTRIES = 16_000_000;

/**
 * `blocklist` from a file, read once, now: a plain or counted list, CSV or a potfile, gzipped or not.
 *
 * @example blocklistFile('cracked.pot.gz')
 */
export function blocklistFile(path: string | URL, given: BlocklistFileOptions | number = {}): Rule {
  // `paths.map(blocklistFile)` gives an index.
  const options = typeof given === 'number' ? {} : given;
  checkValue('blocklistFile: the path', path, aPath);
  checkOptions('blocklistFile', options, { format: either(...LIST_FORMATS.map(exactly)) });
  const file = toAbsolutePath(path);
  let bytes: Buffer;
  try {
    bytes = unpack(readFileSync(file));
  } catch (error) {
    throw unreadable(file, systemReason(error));
  }

  const words = new Set<string>();
  function addAll(reader: ListReader): ListReader {
    for (const piece of piecesOf(bytes, file)) {
      for (const { password } of reader.read(piece)) {
        // Spaces around an entry may be part of the password or a slip, so both forms are listed.
        if (password.trim()) words.add(password).add(password.trim());
      }
      if (words.size > MAX_ENTRIES) throw unreadable(file, 'it has over 16 million passwords');
    }
    return reader;
  }
  const { format, doubt } = addAll(new ListReader(file, options.format));
  // A wrong guess then blocks a little too much, and never too little.
  if (doubt && format !== 'plain') addAll(new ListReader(file, 'plain'));

  const rule = blocklist(words);
  if (doubt) {
    const message =
      `blocklistFile: ${file} was read as "${format}". ${doubt} ` +
      (format === 'plain' ? '' : 'To be safe, every whole line is blocked as well. ') +
      'Mend the file, or name its form with the "format" option.';
    return { ...rule, warning: { code: 'WARN_LIST_FORMAT', message } };
  }
  if (words.size > 0) return rule;
  const message = `blocklistFile: ${file} has no passwords, so it blocks nothing.`;
  return { ...rule, warning: { code: 'WARN_EMPTY_BLOCKLIST', message } };
}

/** The text in pieces, and `undefined` for its end. */
function* piecesOf(bytes: Buffer, name: string): Generator<string | undefined> {
  const decoder = new FileDecoder(name);
  yield* decoder.decodeInPieces(bytes);
  yield decoder.decode();
  yield undefined;
}
