// What hashcat and John the Ripper write for each cracked hash: `hash:password`.
import { decodeLines } from '../decoder';
import { EVIDENCE, most, type Candidate, type ParseLine } from './form';

// Hex digits, or a name in signs such as $2b$ or {SSHA}.
const SURE_HASH = String.raw`[\da-f]{16,}|[$*{][^:]{12,}`;

// Base64 and the like, or a short hash. A password can look like these.
const LIKELY_HASH = String.raw`[\da-f]{8,}|(?=[^:]*\d)[\w+/=.$-]{13,}`;

// A user's name and domain may come first, and a hash may have several parts.
const upTo = (hash: string): RegExp =>
  new RegExp(String.raw`^(?:[^:]*:){0,4}?(?:${hash}):(?:[\da-f$]{16,}:)*`, 'i');

const UP_TO_SURE_HASH = upTo(SURE_HASH);
const UP_TO_HASH = upTo(`${SURE_HASH}|${LIKELY_HASH}`);

// hashcat's way to write a password with a colon or with bytes that are not ASCII.
const HEX = /^\$HEX\[((?:[\da-f]{2})*)\]$/i;

// Fewer passwords than this may all hold a colon by chance.
const ENOUGH_TO_TELL = 3;

/** The fields that follow the hash. Where no field looks like one, it is the first. */
const afterHash = (line: string): string[] =>
  line.slice(UP_TO_HASH.exec(line)?.[0].length ?? line.indexOf(':') + 1).split(':');

export function potfileCandidate(lines: readonly string[]): Candidate {
  const fitting = lines.filter((line) => line.includes(':'));
  const mostMatch = (pattern: RegExp): boolean => most(fitting, (line) => pattern.test(line));

  // Extra fields that every line has are salts. Any others are colons in a password.
  const extras = fitting.map((line) => afterHash(line).length - 1);
  const salts = extras.length < ENOUGH_TO_TELL ? 0 : Math.min(...extras);
  const withColon = extras.filter((extra) => extra > salts).length;

  const parse: ParseLine = (line) => {
    const fields = line.includes(':') ? afterHash(line) : [];
    if (fields.length <= salts) return undefined;
    const hex = HEX.exec(fields.at(-1) ?? '')?.[1];
    const password =
      hex === undefined ? fields.slice(salts).join(':') : decodeLines(Buffer.from(hex, 'hex'));
    return { password, count: 1 };
  };
  const isLikely = fitting.length > 1 && mostMatch(UP_TO_HASH);
  return {
    format: 'potfile',
    parse,
    fits: fitting.length,
    // A hash says more than a column of numbers can: `hash:123456` has both.
    evidence: mostMatch(UP_TO_SURE_HASH)
      ? 2 * EVIDENCE.clear
      : EVIDENCE[isLikely ? 'weak' : 'none'],
    doubt:
      withColon >= ENOUGH_TO_TELL && withColon * 4 > fitting.length
        ? 'Many lines have a second colon, which was taken for a part of the password but may follow a salt.'
        : undefined,
  };
}
