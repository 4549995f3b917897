/**
 * Folded text to look for, and what a match of it costs. With `shortest`, any beginning of the text
 * that has at least that many units is a match too.
 */
export type Entry = readonly [text: string, cost: number, shortest?: number];

const reverse = (text: string): string => Array.from(text).reverse().join('');

/** The text as a whole, forwards and backwards. */
export const asWord = (text: string, cost: number): Entry[] => [
  [text, cost],
  [reverse(text), cost],
];

// The entries of a text would otherwise grow with the square of its length.
const LONGEST_STRETCH = 32;

/** Any stretch of the text, forwards and backwards. */
export const asStretches = (text: string, cost: number, shortest: number): Entry[] =>
  [text, reverse(text)].flatMap((way) =>
    way
      .split('')
      .map((_, at) => [way.slice(at, at ? at + LONGEST_STRETCH : Infinity), cost, shortest]),
  );

const { clz32, imul, min } = Math;

/** The node that every entry starts from. No node is 0, so that 0 can mean none. */
export const ROOT = 1;

/**
 * A trie in a hash table, where each slot is a node and is found by its parent and its last unit.
 * As objects, the common passwords would take several times the memory.
 */
export class Trie {
  readonly #parents: Uint32Array;
  readonly #units: Uint16Array;
  /** By node, the cost of the entry that ends there, or 0. */
  readonly costs: Uint8Array;
  /** By node, the least cost of any entry that it leads to. */
  readonly leastCosts: Uint8Array;

  constructor(entries: readonly Entry[]) {
    const units = entries.reduce((sum, [text]) => sum + text.length, 0);
    const slots = 2 ** Math.ceil(Math.log2(units * 1.25 + 4));
    this.#parents = new Uint32Array(slots);
    this.#units = new Uint16Array(slots);
    this.costs = new Uint8Array(slots);
    this.leastCosts = new Uint8Array(slots);

    for (const [text, cost, shortest = text.length] of entries) {
      for (let node = ROOT, at = 0; at < text.length;) {
        const unit = text.charCodeAt(at++);
        const slot = this.#find(node, unit);
        this.#parents[slot] = node;
        this.#units[slot] = unit;
        if (at >= shortest) this.costs[slot] = min(cost, this.costs[slot] || cost);
        this.leastCosts[slot] = min(cost, this.leastCosts[slot] || cost);
        node = slot;
      }
    }
  }

  /** The node that one more unit leads to, or 0. */
  child(node: number, unit: number): number {
    const slot = this.#find(node, unit);
    return this.#parents[slot] ? slot : 0;
  }

  /** The slot that holds this child, or the free one where it belongs. */
  #find(node: number, unit: number): number {
    const parents = this.#parents;
    const last = parents.length - 1;
    let slot = imul(node * 127 + unit, 0x9e3779b1) >>> clz32(last);
    while (
      slot <= ROOT ||
      (parents[slot] && (parents[slot] !== node || this.#units[slot] !== unit))
    ) {
      slot = (slot + 1) & last;
    }
    return slot;
  }
}
