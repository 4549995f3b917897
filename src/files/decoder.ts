import { isUtf8 } from 'node:buffer';
import { PasswordPolicyError } from '../core/errors';

export const MAX_LINE_BYTES = 65_536;

// Held back until it is whole, so that readers find a header or a list's form in the first piece.
const START_BYTES = 2 * MAX_LINE_BYTES;

// Enough to tell UTF-16 without a byte-order mark from a binary file.
const SAMPLE_BYTES = 4096;

const LF = 0x0a;
const CR = 0x0d;

// eslint-disable-next-line no-control-regex -- these are what gives a binary file away
const CONTROL = /[\x01-\x08\x0e-\x19\x1c-\x1f]/g;

export const unreadable = (name: string, reason: string): PasswordPolicyError =>
  new PasswordPolicyError('ERR_UNREADABLE_FILE', `Cannot read ${name}: ${reason}.`);

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission was denied',
  ENOSPC: 'the disk is full',
  EPIPE: 'the pipe was closed',
  Z_BUF_ERROR: 'it is gzipped and cut short, as when a download has not finished',
  Z_DATA_ERROR: 'it is gzipped and damaged',
  ERR_BUFFER_TOO_LARGE: 'it unpacks to more than 256 MiB',
  ERR_FS_FILE_TOO_LARGE: 'it is over 2 GiB. For a copy of Pwned Passwords, use pwned({ path })',
};

export function systemReason(error: unknown): string {
  const { code = 'an unknown error' } = error as NodeJS.ErrnoException;
  return SYSTEM_REASONS[code] ?? `the system reported ${code}`;
}

/**
 * Turns a file's bytes into pieces of text that each end with a whole line, however it was saved:
 * UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
 */
export class FileDecoder {
  readonly #name: string;
  readonly #maxLineBytes: number;
  #pending: Buffer = Buffer.alloc(0);
  #hasStarted = false;
  #utf16: InstanceType<typeof TextDecoder> | undefined;

  constructor(name: string, maxLineBytes = MAX_LINE_BYTES) {
    this.#name = name;
    this.#maxLineBytes = maxLineBytes;
  }

  /** The lines that this chunk completes, with their line ends. With no chunk: all that is left. */
  decode(chunk?: Buffer): string {
    let bytes = Buffer.concat([this.#pending, this.#toUtf8(chunk)]);
    const isFirst = !this.#hasStarted;
    if (isFirst) {
      this.#pending = bytes;
      if (chunk && bytes.length < START_BYTES) return '';
      this.#hasStarted = true;
      const encoding = detectUtf16(bytes.subarray(0, SAMPLE_BYTES));
      if (encoding) {
        this.#utf16 = new TextDecoder(encoding);
        bytes = Buffer.from(this.#toUtf8(bytes));
      }
    }
    if (bytes.includes(0) || (isFirst && hasManyControls(bytes.subarray(0, SAMPLE_BYTES)))) {
      throw unreadable(this.#name, 'it is binary, or not in UTF-8, UTF-16 or Windows-1252');
    }

    // A CR at the very end may be half of a CRLF, so it waits for the next chunk.
    const lastEnd = Math.max(bytes.lastIndexOf(LF), bytes.subarray(0, -1).lastIndexOf(CR));
    if (bytes.length - lastEnd - 1 > this.#maxLineBytes) {
      throw unreadable(this.#name, `a line is longer than ${this.#maxLineBytes} bytes`);
    }
    const end = chunk ? lastEnd + 1 : bytes.length;
    this.#pending = bytes.subarray(end);
    // Files that were joined together have a mark at the start of each part.
    return decodeLines(bytes.subarray(0, end)).replace(/^\ufeff+/gm, '');
  }

  #toUtf8(chunk: Buffer | undefined): Buffer {
    if (!this.#utf16) return chunk ?? Buffer.alloc(0);
    return Buffer.from(this.#utf16.decode(chunk, { stream: chunk !== undefined }));
  }
}

/** The lines of decoded text, without their ends. */
export function splitLines(text: string): string[] {
  const lines = text.split(/\r\n?|\n/);
  if (lines.at(-1) === '') lines.pop();
  return lines;
}

function detectUtf16(sample: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if (sample[0] === 0xff && sample[1] === 0xfe) return 'utf-16le';
  if (sample[0] === 0xfe && sample[1] === 0xff) return 'utf-16be';
  if (!sample.includes(0)) return undefined;

  // With no mark, it is UTF-16 if much of it reads as ASCII, or all its line ends do.
  const lineEndBytes = sample.filter((byte) => byte === LF || byte === CR).length;
  return (['utf-16le', 'utf-16be'] as const).find((encoding) => {
    const text = new TextDecoder(encoding).decode(sample);
    const lineEnds = text.match(/[\r\n]/g)?.length ?? 0;
    const ascii = text.match(/[ -~\r\n]/g)?.length ?? 0;
    return ascii * 2 > text.length || (lineEnds > 1 && lineEnds * 1.25 > lineEndBytes);
  });
}

const hasManyControls = (sample: Buffer): boolean =>
  (sample.toString('latin1').match(CONTROL)?.length ?? 0) > Math.max(1, sample.length / 25);

// Decided line by line, as password lists are often joined from files in both encodings.
export function decodeLines(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  const legacy = new TextDecoder('windows-1252');
  return bytes.toString('latin1').replace(/[^\r\n]+/g, (latin1) => {
    const line = Buffer.from(latin1, 'latin1');
    // Without `stream`, some Node versions read this encoding as Latin-1 and lose €, š and œ.
    return isUtf8(line) ? line.toString() : legacy.decode(line, { stream: true });
  });
}
