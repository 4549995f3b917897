// Is a password some known text, lightly disguised? The matcher finds the cheapest way to spell it
// from known text, repeats, runs and single characters. Ten more in cost stands for roughly ten
// times the guesses, but the costs are tuned: after a change, run `npm run bench -- protection`.
import { readingsOf } from './look-alikes';
import { asStretches, asWord, ROOT, Trie, type Entry } from './trie';

/** A password that costs this much passes, whatever it holds. */
const ENOUGH = 105;

// A character that nothing explains.
const SPACE = 5;
const DIGIT_OR_SYMBOL = 9;
const LETTER = 18;
const IDEOGRAPH = 30;

/** A year, a sequence or a repeat, of any length. */
const PATTERN = 18;

const DATE = /(?:[0-3]?\d([-./ _])[0-3]?\d\1(?:19|20)?|(?:19|20)\d\d([-./ _])\d\d\2)\d\d/y;
const DATE_COST = 40;

// Inside known text. A letter that passes for another, as `l` for `i`, is often just chance.
const LOOK_ALIKE = 2;
const LOOK_ALIKE_LETTER = 8;
const STUTTER = 3;
const INSERTED_SYMBOL = 13;
const INSERTED_OTHER = 18;

const LONGEST_REPEAT = 32;

// Steps through the tries. Each place in the text is sure of its share, so that a slow beginning,
// such as a long run, cannot hide a word after it.
const MAX_STEPS = 20_000;

const { abs, min } = Math;

const isLatin = (unit: number): boolean => unit >= 0x41 && unit <= 0x5a;

const isSymbol = (unit: number): boolean => costOf(unit) < LETTER && (unit < 0x30 || unit > 0x39);

function costOf(unit: number): number {
  if (unit >= 0x2e80 && unit < 0xd800) return IDEOGRAPH;
  // An emoji is two units, and people choose among few.
  if (unit >= 0xd83c && unit <= 0xd83e) return 1;
  if (isLatin(unit) || (unit >= 0xc0 && unit < 0x2000)) return LETTER;
  return unit === 0x20 ? SPACE : DIGIT_OR_SYMBOL;
}

/** Whether this unit takes the same small step as the one before it, as in `2468` or `αβγ`. */
function continuesRun(text: string, at: number): boolean {
  if (at < 2) return false;
  const step = text.charCodeAt(at) - text.charCodeAt(at - 1);
  return abs(step) <= 2 && step === text.charCodeAt(at - 1) - text.charCodeAt(at - 2);
}

/** The cost of the cheapest spelling of folded text, or `limit` if none is cheaper than that. */
function cheapestCost(text: string, tries: readonly Trie[], limit: number): number {
  // By place, the least cost of the text before it.
  const best = new Array<number>(text.length + 1).fill(limit);
  best[0] = 0;
  let stepsLeft = MAX_STEPS;

  function reach(place: number, cost: number): void {
    if (cost < (best[place] as number)) best[place] = cost;
  }

  /** Goes on through known text. `inserted` is the last unit that was taken not to belong to it. */
  function follow(trie: Trie, node: number, at: number, cost: number, inserted: number): void {
    const wordCost = trie.costs[node];
    // Known text with no disguise at all is free, however short or rare it is.
    if (wordCost) reach(at, cost === 0 && at === text.length ? 0 : cost + wordCost);
    if (at === text.length || cost + (trie.leastCosts[node] as number) >= limit) return;
    if (--stepsLeft < 0) return;

    const unit = text.charCodeAt(at);
    const same = trie.child(node, unit);
    if (same) follow(trie, same, at + 1, cost, inserted);
    const toRead = isLatin(unit) ? LOOK_ALIKE_LETTER : LOOK_ALIKE;
    for (const letter of readingsOf(unit)) {
      const alike = trie.child(node, letter);
      if (alike) follow(trie, alike, at + 1, cost + toRead, inserted);
    }
    if (node === ROOT) return;
    // A stutter is `paaassword`, or one separator over and over, as in `p.a.s.s`.
    const isStutter = unit === inserted || unit === text.charCodeAt(at - 1);
    const toInsert = isSymbol(unit) ? INSERTED_SYMBOL : INSERTED_OTHER;
    follow(trie, node, at + 1, cost + (isStutter ? STUTTER : toInsert), unit);
  }

  // The cost of each pattern that is under way: at 0 a run, and at n a repeat from n units back.
  const patterns = new Array<number>(LONGEST_REPEAT + 1).fill(limit);
  for (let at = 0; at < text.length; at++) {
    const cost = best[at] as number;
    const unit = text.charCodeAt(at);
    reach(at + 1, cost + costOf(unit));
    for (let back = min(at, LONGEST_REPEAT); back >= 0; back--) {
      const goesOn = back ? unit === text.charCodeAt(at - back) : continuesRun(text, at);
      patterns[back] = goesOn ? min(patterns[back] as number, cost + PATTERN) : limit;
      reach(at + 1, patterns[back] as number);
    }
    if (cost >= limit) continue;
    DATE.lastIndex = at;
    if (unit <= 0x39 && DATE.test(text)) reach(DATE.lastIndex, cost + DATE_COST);
    for (const trie of tries) {
      stepsLeft = Math.max(stepsLeft, MAX_STEPS / text.length);
      follow(trie, ROOT, at, cost, 0);
    }
  }
  return best[text.length] as number;
}

/** A short password is cheap whatever it holds, so it needs less to pass. */
const isCheap = (cost: number, text: string): boolean => cost < min(ENOUGH, 10 * text.length + 5);

/** What anyone might add to known text: a year, or part of the alphabet or of a row of keys. */
export const decorations = (): Entry[] => [
  ...Array.from({ length: 140 }, (_, n) => asWord(String(1900 + n), PATTERN)).flat(),
  ...'ABCDEFGHIJKLMNOPQRSTUVWXYZ 01234567890 !@#$%^&*() QWERTYUIOP ASDFGHJKL ZXCVBNM'
    .split(' ')
    .flatMap((row) => asStretches(row, PATTERN, 3)),
];

/** Whether folded text is little more than patterns and the entries of these tries. */
export function isGuessable(text: string, tries: readonly Trie[]): boolean {
  const cost = cheapestCost(text, tries, ENOUGH);
  return (
    isCheap(cost, text) &&
    cost < text.split('').reduce((sum, unit) => sum + costOf(unit.charCodeAt(0)), 0)
  );
}

let decorationTrie: Trie | undefined;

/** Whether folded text is guessable thanks to `known`, and not merely weak in some other way. */
export function resembles(text: string, known: readonly Trie[]): boolean {
  decorationTrie ??= new Trie(decorations());
  const cost = cheapestCost(text, [...known, decorationTrie], ENOUGH);
  return isCheap(cost, text) && cost < 0.6 * cheapestCost(text, [decorationTrie], 2 * ENOUGH);
}
