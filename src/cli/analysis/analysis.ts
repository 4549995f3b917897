import { toHistogram } from '../../audit/report';
import type { Rule } from '../../core/rules/rule';
import type { RuleSet } from '../../core/rules/rule-set';
import type { Entry } from '../../files/lists/form';
import type { Engine } from '../../policy/engine';
import { batchesOf } from '../../runtime/batches';
import type { Distribution } from '../formats/summary';
import { Tally } from './tally';

export interface Portion {
  count: number;
  share: number;
}

export interface AnalysisResult extends Distribution {
  /** By code, what each rule would reject. One password can fail several. */
  rejected: Record<string, Portion>;
  rejectedByAny: Portion;
  /** Those that pass every rule, but would find their topology closed by others in the list. */
  overCap: Portion;
}

// Enough to keep workers or a server busy, and well within the strength queue.
const AT_ONCE = 16;

/** Counts a list by topology, and by the rules that each password fails. */
export class Analysis {
  total = 0;
  readonly #engine: Engine;
  readonly #ruleSet: RuleSet;
  readonly #tally = new Tally();
  readonly #rejected = new Map<string, number>();
  #rejectedByAny = 0;

  constructor(engine: Engine, rules: readonly Rule[]) {
    this.#engine = engine;
    this.#ruleSet = { ...engine.ruleSet, rules, report: 'all' };

    // These are shown even if nothing fails them. A list has no old passwords to be far from.
    const bytes = engine.ruleSet.maxBytes === Infinity ? [] : ['too_many_bytes'];
    for (const code of ['too_short', 'too_long', ...bytes, ...rules.map(({ code }) => code)]) {
      if (code !== 'topo_dist') this.#rejected.set(code, 0);
    }
  }

  async add(entries: readonly Entry[]): Promise<void> {
    const used = entries.filter(({ count }) => count > 0);
    for (const batch of batchesOf(used, AT_ONCE)) {
      await Promise.all(batch.map((entry) => this.#addOne(entry)));
    }
  }

  result(cap: number): AnalysisResult {
    const spread = this.#tally.spread();
    const distinct = spread.reduce((sum, { topologies }) => sum + topologies, 0);
    const portion = (count: number): Portion => ({ count, share: count / (this.total || 1) });
    return {
      ...toHistogram(this.total, distinct, this.#tally.top()),
      spread,
      rejected: Object.fromEntries(
        Array.from(this.#rejected, ([code, count]) => [code, portion(count)]),
      ),
      rejectedByAny: portion(this.#rejectedByAny),
      overCap: portion(this.#tally.claimsOver(cap)),
    };
  }

  async #addOne({ password, count }: Entry): Promise<void> {
    const { context, failures } = await this.#engine.examine(password, this.#ruleSet);
    this.total += count;
    for (const code of new Set(failures.map((failure) => failure.code))) {
      this.#rejected.set(code, (this.#rejected.get(code) ?? 0) + count);
    }
    if (failures.length > 0) this.#rejectedByAny += count;

    // A password past the limit on all text has no topology.
    if (!context) return;
    this.#tally.addUses(context.topology, count);
    if (failures.length === 0 && !this.#engine.settings.isExempt(context.trimmedTopology)) {
      this.#tally.addClaims(context.trimmedTopology, count);
    }
  }
}
