import { Provenance } from './provenance.js'
import { type Cursor, Space } from './space.js'

/** Evenly spaced integers: `first`, `first + step`, … There is at least one. */
export class Range extends Space {
  override readonly kind = 'range'
  override provenance: number = Provenance.whole
  readonly last: bigint

  constructor(
    readonly first: bigint,
    readonly step: bigint,
    count: bigint,
    override readonly sort: 'number' | 'bigint',
  ) {
    super()
    this.size = count
    this.last = first + step * (count - 1n)
  }

  open(start: bigint): Cursor {
    const { first, last, step } = this
    const current = first + start * step
    if (this.sort === 'bigint') return new BigIntCursor(first, last, step, current)
    return new NumberCursor(Number(first), Number(last), Number(step), Number(current))
  }

  toArray(): unknown[] {
    const cursor = this.open(0n)
    const values = [cursor.value()]
    while (cursor.next()) values.push(cursor.value())
    return values
  }

  override has(value: unknown): boolean {
    if (typeof value !== 'number' || this.sort !== 'number' || this.step !== 1n) return super.has(value)
    return value >= this.first && value <= this.last && Number.isInteger(value) && !Object.is(value, -0)
  }

  indexOf(value: unknown): bigint | undefined {
    if (typeof value !== this.sort) return undefined
    if (typeof value === 'number' && (!Number.isInteger(value) || Object.is(value, -0))) return undefined
    const distance = BigInt(value as number | bigint) - this.first
    const index = distance / this.step
    return distance % this.step === 0n && index >= 0n && index < this.count() ? index : undefined
  }
}

export const isRange = (space: Space): space is Range => space.kind === 'range'

// Two classes, so that the engine never sees a bigint in the code that counts numbers.
class NumberCursor implements Cursor {
  constructor(
    private readonly first: number,
    private readonly last: number,
    private readonly step: number,
    private current: number,
  ) {}

  next(): boolean {
    const more = this.current !== this.last
    this.current = more ? this.current + this.step : this.first
    return more
  }

  value(): number {
    return this.current
  }

  clone(): Cursor {
    return new NumberCursor(this.first, this.last, this.step, this.current)
  }
}

class BigIntCursor implements Cursor {
  constructor(
    private readonly first: bigint,
    private readonly last: bigint,
    private readonly step: bigint,
    private current: bigint,
  ) {}

  next(): boolean {
    this.current = this.current === this.last ? this.first : this.current + this.step
    return this.current !== this.first
  }

  value(): bigint {
    return this.current
  }

  clone(): Cursor {
    return new BigIntCursor(this.first, this.last, this.step, this.current)
  }
}
