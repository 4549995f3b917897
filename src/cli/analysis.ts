import { TOP_SIZE, toHistogram, type Histogram } from '../audit/report';
import { readSubmission, readText } from '../core/read';
import { planOf } from '../core/rules/rule-set';
import type { Rule } from '../core/rules/rule';
import type { Settings } from '../core/settings';
import { normalizeWithin } from '../core/text';
import { classify } from '../core/topologies/topology';

export interface Portion {
  count: number;
  share: number;
}

export interface AnalysisResult extends Histogram {
  /** By code, what each rule would reject. One password can fail several. */
  rejected: Record<string, Portion>;
  rejectedByAny: Portion;
  /** Those that pass every rule, but would find their topology closed by others in the list. */
  overCap: Portion;
}

/** Of one topology's passwords: how many there are, are within the limits, and pass `rules`. */
interface Tally {
  all: number;
  readable: number;
  passing: number;
}

// Enough to keep workers or a server busy, and well within the strength queue.
const AT_ONCE = 16;

/** Counts a list by topology. Whatever a topology alone decides is judged once, at the end. */
export class Analysis {
  total = 0;
  readonly #settings: Settings;
  readonly #rules: readonly Rule[];
  readonly #tallies = new Map<string, Tally>();
  readonly #rejected: Map<string, number>;

  constructor(settings: Settings, rules: readonly Rule[]) {
    this.#settings = settings;
    this.#rules = rules;
    const bytes = settings.maxBytes < Infinity ? ['too_many_bytes'] : [];
    const codes = ['too_short', 'too_long', ...bytes, 'topology', ...rules.map(({ code }) => code)];
    this.#rejected = new Map(codes.map((code) => [code, 0]));
  }

  async add(lines: readonly string[]): Promise<void> {
    const judging: Promise<void>[] = [];
    for (const line of lines) {
      const tally = line === '' ? undefined : this.#count(line);
      if (!tally) continue;
      if (this.#rules.length === 0) tally.passing++;
      else if (judging.push(this.#judge(line, tally)) === AT_ONCE)
        await Promise.all(judging.splice(0));
    }
    await Promise.all(judging);
  }

  result(cap: number): AnalysisResult {
    const { minLength, exemptLength, banned } = this.#settings;
    let passing = 0;
    let overCap = 0;
    for (const [topology, tally] of this.#tallies) {
      const isShort = topology.length < minLength;
      const isExempt = topology.length >= exemptLength;
      const isBanned = !isExempt && banned.has(topology);
      if (isShort) this.#reject('too_short', tally.readable);
      if (isBanned) this.#reject('topology', tally.readable);
      if (isShort || isBanned) continue;
      passing += tally.passing;
      if (!isExempt) overCap += Math.max(0, tally.passing - cap);
    }

    const top = Array.from(this.#tallies, ([topology, { all }]) => ({ topology, count: all }))
      .sort((a, b) => b.count - a.count || (a.topology < b.topology ? -1 : 1))
      .slice(0, TOP_SIZE);
    const portion = (count: number): Portion => ({ count, share: count / (this.total || 1) });
    return {
      ...toHistogram(this.total, this.#tallies.size, top),
      rejected: Object.fromEntries(
        Array.from(this.#rejected, ([code, count]) => [code, portion(count)]),
      ),
      rejectedByAny: portion(this.total - passing),
      overCap: portion(overCap),
    };
  }

  /** Counts a password, and gives its tally if it is within the limits. */
  #count(password: string): Tally | undefined {
    const { maxLength, maxBytes, unicode } = this.#settings;
    this.total++;
    const text = readText(password, maxLength, maxBytes);
    const isReadable = typeof text === 'string';
    if (!isReadable) this.#reject(text.code, 1);
    const normalized = isReadable ? text : normalizeWithin(password);
    if (normalized === undefined) return undefined;

    const topology = classify(normalized, unicode);
    let tally = this.#tallies.get(topology);
    if (!tally) this.#tallies.set(topology, (tally = { all: 0, readable: 0, passing: 0 }));
    tally.all++;
    if (!isReadable) return undefined;
    tally.readable++;
    return tally;
  }

  async #judge(value: string, tally: Tally): Promise<void> {
    const { attempt } = readSubmission({ value }, planOf(), this.#settings);
    const failed = new Set<string>();
    for (const rule of this.#rules) {
      if (attempt && (await rule.check(value, attempt)) !== true) failed.add(rule.code);
    }
    for (const code of failed) this.#reject(code, 1);
    if (failed.size === 0) tally.passing++;
  }

  #reject(code: string, count: number): void {
    this.#rejected.set(code, (this.#rejected.get(code) ?? 0) + count);
  }
}
