/**
 * Hashes stand in for text only while looking for alignments. Edits are always cut from the real text,
 * so a collision can cost a conflict but cannot corrupt a result.
 */

const FNV_OFFSET = 0x811c9dc5 | 0;
const FNV_PRIME = 0x01000193;
const GOLDEN_RATIO = 0x9e3779b1 | 0;

export function hashOf(text: string, start = 0, end = text.length): number {
  let hash = FNV_OFFSET;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), FNV_PRIME);
  return hash;
}

export const combineHashes = (a: number, b: number): number => (Math.imul(a ^ (a >>> 15), GOLDEN_RATIO) + b) | 0;

/** Numbers hashes 0, 1, 2, ... in order of first sight. */
export class Interner {
  size = 0;
  private bits = 6;
  /** Open addressing. Each slot is a hash and its number plus one, with 0 for an empty slot. */
  private slots = new Int32Array(2 << this.bits);

  intern(hash: number): number {
    const slot = this.slotOf(hash);
    if (this.slots[slot + 1] !== 0) return this.slots[slot + 1] - 1;
    this.slots[slot] = hash;
    this.slots[slot + 1] = ++this.size;
    if (this.size * 2 > 1 << this.bits) this.grow();
    return this.size - 1;
  }

  /** A hash's number, or -1 if it has none. */
  find(hash: number): number {
    return this.slots[this.slotOf(hash) + 1] - 1;
  }

  private slotOf(hash: number): number {
    const { slots } = this;
    let slot = (Math.imul(hash, GOLDEN_RATIO) >>> (32 - this.bits)) << 1;
    while (slots[slot + 1] !== 0 && slots[slot] !== hash) slot = (slot + 2) & (slots.length - 1);
    return slot;
  }

  private grow(): void {
    const old = this.slots;
    this.bits += 2;
    this.slots = new Int32Array(2 << this.bits);
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      const slot = this.slotOf(old[at]);
      this.slots[slot] = old[at];
      this.slots[slot + 1] = old[at + 1];
    }
  }
}
