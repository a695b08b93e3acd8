import type { Cursor } from './space.js'

/** The permutations of items that all differ, which need no search: each is a few swaps from the last. */
export class OrderCursor implements Cursor {
  private readonly arranged: unknown[] = []

  constructor(
    private readonly items: readonly unknown[],
    private readonly picks: Int32Array,
  ) {
    for (const pick of picks) this.arranged.push(items[pick])
  }

  next(): boolean {
    const { picks } = this
    const last = picks.length - 1
    let pivot = last - 1
    while (pivot >= 0 && picks[pivot] > picks[pivot + 1]) pivot--
    if (pivot >= 0) {
      let successor = last
      while (picks[successor] < picks[pivot]) successor--
      this.swap(pivot, successor)
    }
    for (let low = pivot + 1, high = last; low < high && low >= 0; low++, high--) this.swap(low, high)
    return pivot >= 0
  }

  value(): unknown[] {
    return this.arranged.slice()
  }

  clone(): Cursor {
    return new OrderCursor(this.items, this.picks.slice())
  }

  private swap(i: number, j: number): void {
    const { picks, arranged } = this
    const pick = picks[i]
    const item = arranged[i]
    picks[i] = picks[j]
    arranged[i] = arranged[j]
    picks[j] = pick
    arranged[j] = item
  }
}
