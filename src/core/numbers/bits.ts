const PAGE = 2 ** 15

/** A set of indices at one bit each. A block with no member takes no memory. */
export class Bits {
  constructor(readonly pages: (Uint32Array | undefined)[] = []) {}

  static union(sets: Iterable<Bits>): Bits {
    const all = new Bits()
    for (const set of sets) for (const index of set) all.add(index)
    return all
  }

  add(index: number): void {
    const number = Math.floor(index / PAGE)
    this.pages[number] ??= new Uint32Array(PAGE / 32)
    this.pages[number][(index & (PAGE - 1)) >>> 5] |= 1 << index
  }

  has(index: number): boolean {
    const page = this.pages[Math.floor(index / PAGE)]
    return page !== undefined && (page[(index & (PAGE - 1)) >>> 5] & (1 << index)) !== 0
  }

  /** How many members lie in `from..to`, `to` excluded. `from` is a multiple of 32, and both are within one page. */
  countBetween(from: number, to: number): number {
    const page = this.pages[Math.floor(from / PAGE)]
    let count = 0
    for (let start = from; page && start < to; start += 32) {
      const word = page[(start & (PAGE - 1)) >>> 5]
      count += onesIn(to - start < 32 ? word & ~(-1 << (to - start)) : word)
    }
    return count
  }

  /** The members, ascending. */
  *[Symbol.iterator](): Iterator<number> {
    for (let number = 0; number < this.pages.length; number++) {
      if (!this.pages[number]) continue
      for (let index = number * PAGE; index < (number + 1) * PAGE; index++) if (this.has(index)) yield index
    }
  }
}

function onesIn(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555)
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}
