import { lastWhere } from './arithmetic.js'
import { Bits } from './bits.js'

/** Which indices of an inner space are kept. */
export interface Selection {
  readonly count: bigint
  /** The place of an inner index among the kept, if it is kept. */
  rank(inner: bigint): bigint | undefined
  /** The inverse of `rank`. */
  select(index: bigint): bigint
}

const BLOCK = 256

/** A bit for each inner value, and a running count for each block of them. */
export class ScannedSelection implements Selection {
  readonly kept = new Bits()
  readonly count: bigint
  private readonly keptBeforeBlock: number[] = []

  /** `scanAll` tells its listener, for each inner position in turn, whether it is kept. */
  constructor(scanAll: (listener: (position: number, isKept: boolean) => void) => void) {
    let count = 0
    scanAll((position, isKept) => {
      if (position % BLOCK === 0) this.keptBeforeBlock.push(count)
      if (!isKept) return
      this.kept.add(position)
      count++
    })
    this.count = BigInt(count)
  }

  keptBefore(position: number): number {
    const block = Math.floor(position / BLOCK)
    return this.keptBeforeBlock[block] + this.kept.countBetween(block * BLOCK, position)
  }

  rank(inner: bigint): bigint | undefined {
    return this.kept.has(Number(inner)) ? BigInt(this.keptBefore(Number(inner))) : undefined
  }

  select(index: bigint): bigint {
    const wanted = Number(index)
    const start = BLOCK * lastWhere(this.keptBeforeBlock.length, (block) => this.keptBeforeBlock[block] <= wanted)
    return BigInt(start + lastWhere(BLOCK, (offset) => this.keptBefore(start + offset) <= wanted))
  }
}
