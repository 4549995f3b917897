/** A fast 64-bit hash, in halves, for tables in memory. It hides nothing. */
export function hash64(text: string): { high: number; low: number } {
  let high = 0x811c9dc5;
  let low = text.length;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    high = Math.imul(high ^ code, 0x85ebca6b);
    high ^= high >>> 13;
    low = Math.imul(low ^ code, 0x9e3779b1);
    low ^= low >>> 15;
  }
  return { high, low };
}
