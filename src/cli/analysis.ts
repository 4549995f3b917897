import { TOP_SIZE, toHistogram, type Histogram } from '../audit/report';
import { cachedByTopology } from '../core/fast-path';
import type { Findings } from '../core/judge';
import { isPromiseLike, type Rule } from '../core/rules/rule';
import type { RuleSet } from '../core/rules/rule-set';
import type { Engine } from '../policy/engine';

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

/** Of one topology's passwords: how many there are, and how many pass every rule. */
interface Tally {
  all: number;
  passing: number;
}

// Enough to keep workers or a server busy, and well within the strength queue.
const AT_ONCE = 16;

/** Counts a list by topology, and by the rules that each password fails. */
export class Analysis {
  total = 0;
  readonly #engine: Engine;
  readonly #examine: (password: string) => Findings | Promise<Findings>;
  readonly #tallies = new Map<string, Tally>();
  readonly #rejected: Map<string, number>;

  constructor(engine: Engine, rules: readonly Rule[]) {
    const ruleSet: RuleSet = { ...engine.ruleSet, rules, report: 'all' };
    const examine = (password: string) => engine.examine(password, ruleSet);
    this.#engine = engine;
    this.#examine = rules.every(({ byTopology }) => byTopology)
      ? cachedByTopology(examine)
      : examine;
    const bytes = ruleSet.maxBytes === Infinity ? [] : ['too_many_bytes'];
    const codes = ['too_short', 'too_long', ...bytes, ...rules.map(({ code }) => code)];
    this.#rejected = new Map(codes.filter((code) => code !== 'topo_dist').map((code) => [code, 0]));
  }

  async add(lines: readonly string[]): Promise<void> {
    const waiting: Promise<void>[] = [];
    for (const line of lines) {
      if (line === '') continue;
      const findings = this.#examine(line);
      if (!isPromiseLike(findings)) this.#count(findings);
      else if (waiting.push(findings.then(this.#count)) === AT_ONCE)
        await Promise.all(waiting.splice(0));
    }
    await Promise.all(waiting);
  }

  result(cap: number): AnalysisResult {
    let passing = 0;
    let overCap = 0;
    for (const [topology, tally] of this.#tallies) {
      passing += tally.passing;
      if (!this.#engine.isExempt(topology)) overCap += Math.max(0, tally.passing - cap);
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

  readonly #count = ({ context, failures }: Findings): void => {
    this.total++;
    for (const code of new Set(failures.map((failure) => failure.code))) {
      this.#rejected.set(code, (this.#rejected.get(code) ?? 0) + 1);
    }
    if (!context) return;
    let tally = this.#tallies.get(context.topology);
    if (!tally) this.#tallies.set(context.topology, (tally = { all: 0, passing: 0 }));
    tally.all++;
    if (failures.length === 0) tally.passing++;
  };
}
