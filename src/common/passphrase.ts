import { DEFAULT_MIN_BITS } from '../core/estimate/bar';
import { randomBelow } from '../core/hints/random';
import { LISTS } from './data';
import { estimatePassword } from './estimate';
import { effWords } from './lists';

/** Five words of 7,776 hold 64 bits. */
const WORDS = 5;

let choices: string[] | undefined;

/**
 * Makes a passphrase from a secure source of randomness.
 *
 * @returns Five words of the EFF's list, joined by `-`, that `notCommon()` accepts at its default bar.
 */
export function suggestPassphrase(): string {
  // Four words of the list have a hyphen of their own.
  const words = (choices ??= effWords(LISTS).filter((word) => !word.includes('-')));
  for (;;) {
    const phrase = Array.from({ length: WORDS }, () => words[randomBelow(words.length)]).join('-');
    if (estimatePassword(phrase).bits >= DEFAULT_MIN_BITS) return phrase;
  }
}
