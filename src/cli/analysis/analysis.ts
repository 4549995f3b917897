import { toHistogram } from '../../audit/report';
import { cachedByTopology } from '../../core/fast-path';
import type { Findings } from '../../core/judge';
import { isByTopology, type Rule } from '../../core/rules/rule';
import type { RuleSet } from '../../core/rules/rule-set';
import type { Entry } from '../../files/lists/form';
import type { Engine } from '../../policy/engine';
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

/** Where a password is counted. Passwords of one topology can share it, if the rules allow. */
interface Outcome {
  /** A password past the limit on all text has no topology. */
  topology: string | undefined;
  id: number;
  /** The topology that it would claim, if it passes and is not exempt. */
  claimId: number | undefined;
  rejectedBy: { count: number }[];
}

// Enough to keep workers or a server busy, and well within the strength queue.
const AT_ONCE = 16;

/** Counts a list by topology, and by the rules that each password fails. */
export class Analysis {
  total = 0;
  readonly #engine: Engine;
  readonly #judge: (password: string) => Outcome | Promise<Outcome>;
  readonly #tally = new Tally();
  readonly #rejected = new Map<string, { count: number }>();
  #rejectedByAny = 0;

  constructor(engine: Engine, rules: readonly Rule[]) {
    const ruleSet: RuleSet = { ...engine.ruleSet, rules, report: 'all' };
    const judge = (password: string): Outcome | Promise<Outcome> => {
      const findings = engine.examine(password, ruleSet);
      return findings instanceof Promise ? findings.then(this.#outcome) : this.#outcome(findings);
    };
    this.#engine = engine;
    this.#judge = rules.every(isByTopology) ? cachedByTopology(judge) : judge;

    // These are shown even if nothing fails them. A list has no old passwords to be far from.
    const bytes = ruleSet.maxBytes === Infinity ? [] : ['too_many_bytes'];
    for (const code of ['too_short', 'too_long', ...bytes, ...rules.map(({ code }) => code)]) {
      if (code !== 'topo_dist') this.#counterFor(code);
    }
  }

  async add(entries: readonly Entry[]): Promise<void> {
    const waiting: Promise<void>[] = [];
    for (const { password, count } of entries) {
      if (count === 0) continue;
      const outcome = this.#judge(password);
      if (!(outcome instanceof Promise)) {
        this.#count(outcome, count);
        continue;
      }
      waiting.push(
        outcome.then((settled) => {
          this.#count(settled, count);
        }),
      );
      if (waiting.length === AT_ONCE) await Promise.all(waiting.splice(0));
    }
    await Promise.all(waiting);
  }

  result(cap: number): AnalysisResult {
    const spread = this.#tally.spread();
    const distinct = spread.reduce((sum, { topologies }) => sum + topologies, 0);
    const portion = (count: number): Portion => ({ count, share: count / (this.total || 1) });
    return {
      ...toHistogram(this.total, distinct, this.#tally.top()),
      spread,
      rejected: Object.fromEntries(
        Array.from(this.#rejected, ([code, { count }]) => [code, portion(count)]),
      ),
      rejectedByAny: portion(this.#rejectedByAny),
      overCap: portion(this.#tally.claimsOver(cap)),
    };
  }

  readonly #outcome = ({ context, failures }: Findings): Outcome => {
    const rejectedBy: Outcome['rejectedBy'] = [];
    for (const { code } of failures) {
      const counter = this.#counterFor(code);
      if (!rejectedBy.includes(counter)) rejectedBy.push(counter);
    }
    if (!context) return { topology: undefined, id: 0, claimId: undefined, rejectedBy };

    const { topology, trimmedTopology } = context;
    const id = this.#tally.idOf(topology);
    let claimId: number | undefined;
    if (failures.length === 0 && !this.#engine.isExempt(trimmedTopology)) {
      claimId = trimmedTopology === topology ? id : this.#tally.idOf(trimmedTopology);
    }
    return { topology, id, claimId, rejectedBy };
  };

  #count({ topology, id, claimId, rejectedBy }: Outcome, count: number): void {
    this.total += count;
    if (topology !== undefined) this.#tally.addUses(id, topology, count);
    if (claimId !== undefined) this.#tally.addClaims(claimId, count);
    if (rejectedBy.length > 0) this.#rejectedByAny += count;
    for (const counter of rejectedBy) counter.count += count;
  }

  #counterFor(code: string): { count: number } {
    let counter = this.#rejected.get(code);
    if (!counter) this.#rejected.set(code, (counter = { count: 0 }));
    return counter;
  }
}
