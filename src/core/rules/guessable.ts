// notCommon(), notContextual() and notLikeCurrent() differ only in the text that they know. Those
// in one policy pool it and share one estimate, so a name joined to two common words is refused,
// though neither rule would refuse it alone.
import { barFor, DEFAULT_MIN_BITS } from '../estimate/bar';
import type { KnownText } from '../estimate/known-text';
import { latinWithoutLists } from '../estimate/parts/characters';
import { patterns } from '../estimate/patterns';
import { read, reverse } from '../estimate/reading';
import { describe } from '../estimate/search';
import type { Context, Rule, Verdict } from './rule';

/** One rule's share in the estimate. */
export interface Guesser {
  readonly knows: (context: Context) => KnownText;
  /** Only the guesser with the lists has one. It refuses whatever the others do not. */
  readonly minBits?: number;
}

/** Two random characters add about this much. */
const NEAR_MISS_BITS = 8;

/** Without lists, text that saves less than this is taken to be in the password by chance. */
const LEAST_SAVING = 6;

type Refusals = ReadonlyMap<Guesser, Verdict>;

const NO_REFUSALS: Refusals = new Map();

/** What the guessers of one check have pooled, and their verdicts on the last password. */
interface Pool {
  readonly known: ReadonlyMap<Guesser, KnownText>;
  last?: { readonly password: string; readonly refusals: Refusals };
}

/** The guesser is on the check, so that a rule spread with another check leaves the pool. */
export const guesserOf = ({ check }: Rule): Guesser | undefined =>
  (check as { guesser?: Guesser }).guesser;

export function checkWith(guesser: Guesser): Rule['check'] {
  function check(_: string, context: Context): Verdict {
    const { trimmed: password, memo, rules } = context;
    const inPolicy = rules.map(guesserOf).filter((other) => other !== undefined);
    // A check that an app calls from a rule of its own works alone.
    const guessers = inPolicy.includes(guesser) ? inPolicy : [guesser];

    let pool = memo.get(guessers[0]) as Pool | undefined;
    if (!pool) {
      pool = { known: new Map(guessers.map((one) => [one, one.knows(context)])) };
      memo.set(guessers[0], pool);
    }
    if (pool.last?.password !== password)
      pool.last = { password, refusals: refuse(password, pool, context.spareBits) };
    return pool.last.refusals.get(guesser) ?? true;
  }
  return Object.assign(check, { guesser });
}

function refuse(password: string, { known }: Pool, spareBits = 0): Refusals {
  const guessers = [...known.keys()];
  const withLists = guessers.filter(({ minBits }) => minBits !== undefined);
  const [catchAll] = withLists;
  const minBits = catchAll
    ? Math.max(...withLists.map((one) => one.minBits ?? 0))
    : DEFAULT_MIN_BITS;
  const personal = (isToBlame: (text: KnownText) => boolean): Refusals =>
    new Map(
      [...known]
        .filter(([guesser, text]) => !withLists.includes(guesser) && isToBlame(text))
        .map(([guesser]) => [guesser, false]),
    );

  const finders = [...known.values()].flatMap((text) => text.finders);
  if (finders.length === 0) return NO_REFUSALS;
  const general = catchAll ? patterns() : [...patterns(), latinWithoutLists];
  const { reading } = read(password);

  const exactly = personal((text) => text.has(reading.text));
  if (exactly.size > 0) return exactly;

  const { bits, spans } = describe(reading, [...finders, ...general], minBits + spareBits);
  if (bits >= minBits + spareBits) return NO_REFUSALS;
  const isListed = [reading, reverse(reading)].some(({ text }) =>
    withLists.some((guesser) => known.get(guesser)?.has(text)),
  );
  if (!isListed && bits >= barFor(reading, minBits) + spareBits) return NO_REFUSALS;

  const blamed = personal((text) => spans.some(({ finder }) => text.finders.includes(finder)));
  if (catchAll) {
    const isNearMiss = !isListed && bits >= minBits - NEAR_MISS_BITS;
    return blamed.size > 0 ? blamed : new Map([[catchAll, { isNearMiss }]]);
  }
  const enough = bits + LEAST_SAVING;
  return blamed.size > 0 && describe(reading, general, enough).bits >= enough
    ? blamed
    : NO_REFUSALS;
}
