import { hashText } from '../values/equality.js'
import { bitLength } from './arithmetic.js'

/** The sfc32 generator. Stored samples depend on every bit of it, so it is ours and never changes. */
export class Random {
  private a: number
  private b: number
  private c: number
  private counter = 1

  constructor(seed: number | bigint) {
    ;[this.a, this.b, this.c] = ['a', 'b', 'c'].map((salt) => hashText(`${salt}${seed}`))
    for (let round = 0; round < 16; round++) this.word()
  }

  /** 0 to `bound - 1`, for a bound far below 2^32. */
  below(bound: number): number {
    return Math.floor((this.word() / 2 ** 32) * bound)
  }

  /** 0 to `bound - 1`, exactly uniform at any size. */
  bigBelow(bound: bigint): bigint {
    const bits = bitLength(bound - 1n)
    for (;;) {
      let digits = '0x'
      for (let drawn = 0; drawn < bits; drawn += 32) digits += this.word().toString(16).padStart(8, '0')
      const candidate = BigInt.asUintN(bits, BigInt(digits))
      if (candidate < bound) return candidate
    }
  }

  /** True in so large a share of the calls. */
  chance(share: number): boolean {
    return this.share() < share
  }

  /** From 0 up to 1. */
  share(): number {
    return this.word() / 2 ** 32
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)]
  }

  shuffled<T>(items: readonly T[]): T[] {
    const order = [...items]
    for (let last = order.length - 1; last > 0; last--) {
      const other = this.below(last + 1)
      const item = order[last]
      order[last] = order[other]
      order[other] = item
    }
    return order
  }

  private word(): number {
    const result = (this.a + this.b + this.counter) | 0
    this.counter = (this.counter + 1) | 0
    this.a = this.b ^ (this.b >>> 9)
    this.b = (this.c + (this.c << 3)) | 0
    this.c = (((this.c << 21) | (this.c >>> 11)) + result) | 0
    return result >>> 0
  }
}
