import { hash64 } from '../core/hash';

const FIRST_SLOTS = 2 ** 10;
const MAX_LOAD = 0.7;

/**
 * Numbers distinct texts from 0, and keeps only a 64-bit hash of each. That is some 20 bytes
 * outside the heap, where a `Set` of a large list would use up the heap or pass its 16 million keys.
 */
export class TextIndex {
  size = 0;
  /** A hash table with open addressing. Each slot is 0, or one more than an id. */
  #slots = new Uint32Array(FIRST_SLOTS);
  /** The two halves of each hash, by id. */
  #hashes = new Int32Array(2 * FIRST_SLOTS);

  has(text: string): boolean {
    const { high, low } = hash64(text);
    return this.#slots[this.#slotOf(high, low)] !== 0;
  }

  /** Adds the text if it is new, and gives its id. */
  add(text: string): number {
    const { high, low } = hash64(text);
    const slot = this.#slotOf(high, low);
    if (this.#slots[slot]) return this.#slots[slot] - 1;

    const id = this.size++;
    this.#hashes[2 * id] = high;
    this.#hashes[2 * id + 1] = low;
    this.#slots[slot] = id + 1;
    if (this.size > this.#slots.length * MAX_LOAD) this.#grow();
    return id;
  }

  /** Where the hash is, or the empty slot where it would go. */
  #slotOf(high: number, low: number): number {
    const mask = this.#slots.length - 1;
    for (let slot = low & mask; ; slot = (slot + 1) & mask) {
      const id = (this.#slots[slot] as number) - 1;
      if (id < 0 || (this.#hashes[2 * id] === high && this.#hashes[2 * id + 1] === low))
        return slot;
    }
  }

  #grow(): void {
    const hashes = this.#hashes.subarray(0, 2 * this.size);
    this.#slots = new Uint32Array(2 * this.#slots.length);
    this.#hashes = new Int32Array(2 * this.#slots.length);
    this.#hashes.set(hashes);
    for (let id = 0; id < this.size; id++) {
      this.#slots[this.#slotOf(hashes[2 * id] as number, hashes[2 * id + 1] as number)] = id + 1;
    }
  }
}
