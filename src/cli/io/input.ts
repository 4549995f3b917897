import { createReadStream } from 'node:fs';
import { PasswordPolicyError } from '../../core/errors';
import { FileDecoder, systemReason, unreadable } from '../../files/decoder';

export const inputName = (file: string): string => (file === '-' ? 'standard input' : file);

/** A file, or standard input for `-`, as pieces of text that each end with a whole line. */
export async function* readInput(file: string): AsyncGenerator<string, undefined> {
  const decoder = new FileDecoder(inputName(file));
  try {
    for await (const chunk of file === '-' ? process.stdin : createReadStream(file)) {
      yield decoder.decode(chunk as Buffer);
    }
  } catch (error) {
    if (error instanceof PasswordPolicyError) throw error;
    throw unreadable(inputName(file), systemReason(error));
  }
  yield decoder.decode();
}
