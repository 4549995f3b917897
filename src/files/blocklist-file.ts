import { readFileSync } from 'node:fs';
import { checkValue } from '../core/options';
import type { Rule } from '../core/rules/rule';
import { blocklist } from '../core/rules/blocklist';
import { FileDecoder, splitLines, systemReason, unreadable } from './decoder';
import { aPath, toAbsolutePath } from './path';

/** `blocklist` from a text file with one password a line, read once, now. */
export function blocklistFile(path: string | URL): Rule {
  checkValue('blocklistFile: the path', path, aPath);
  const file = toAbsolutePath(path);
  let bytes: Buffer;
  try {
    bytes = readFileSync(file);
  } catch (error) {
    throw unreadable(file, systemReason(error));
  }
  const decoder = new FileDecoder(file);
  const lines = splitLines(decoder.decode(bytes) + decoder.decode());
  // Spaces around an entry may be part of the password or a slip, so both forms are listed.
  return blocklist(lines.flatMap((line) => (line === line.trim() ? line : [line, line.trim()])));
}
