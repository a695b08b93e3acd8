import { once } from '../memo.js'
import { fromDigits, power, type Radix, radixOf, toDigits, uniformRadix } from '../numbers/arithmetic.js'
import { emptiedBy } from './emptied.js'
import { type Layout, RecordLayout } from './layout.js'
import { ABSENT } from './list.js'
import { type Child, type Cursor, type Opener, Space, type View } from './space.js'
import { sum } from './sum.js'

/** One value from each part, in every way: lexicographic, with the last part fastest. */
export abstract class Product extends Space {
  override readonly kind = 'product'
  abstract readonly parts: readonly Space[]
  private knownRadix: Radix | undefined

  /** `width` is the number of parts. */
  constructor(
    readonly layout: Layout,
    readonly width: number,
  ) {
    super()
    this.sort = layout.sort
  }

  get radix(): Radix {
    this.knownRadix ??= this.findRadix()
    return this.knownRadix
  }

  /** The same product over other parts. */
  abstract mapParts(change: (part: Space) => Space): Space

  protected abstract findRadix(): Radix

  open(start: bigint, opener: Opener): Cursor | undefined {
    const wheels = this.openParts(start, opener)
    return wheels && new ProductCursor(wheels, this.layout)
  }

  openParts(start: bigint, opener: Opener): Cursor[] | undefined {
    const digits = start === 0n ? [] : toDigits(this.radix, start)
    const wheels: Cursor[] = []
    for (const part of this.parts) {
      const wheel = opener(part, digits[wheels.length] ?? 0n)
      if (!wheel) return undefined
      wheels.push(wheel)
    }
    return wheels
  }

  /** The value of each part, if `value` has this product's form. */
  split(value: unknown): readonly unknown[] | undefined {
    const values = this.layout.split(value)
    return values?.length === this.width ? values : undefined
  }

  indexOf(value: unknown): bigint | undefined {
    const values = this.split(value)
    if (!values) return undefined
    const digits: bigint[] = []
    for (const part of this.parts) {
      const digit = part.indexOf(values[digits.length])
      if (digit === undefined) return undefined
      digits.push(digit)
    }
    return fromDigits(this.radix, digits)
  }

  override has(value: unknown): boolean {
    const values = this.split(value)
    return values !== undefined && this.parts.every((part, i) => part.has(values[i]))
  }

  override children(): readonly Child[] {
    return this.fields()
  }

  /** Each part with the path step to it. */
  fields(): Child[] {
    return this.parts.map((part, i, { length }) => [this.layout.step(i, length), part])
  }

  protected override measure(): bigint {
    return this.radix.count
  }
}

class Fields extends Product {
  constructor(
    layout: Layout,
    readonly parts: readonly Space[],
  ) {
    super(layout, parts.length)
    this.inherit(parts)
    this.weight = parts.reduce((total, part) => total + part.weight, 1)
    if (parts.every((part) => part.size !== undefined)) this.count()
  }

  mapParts(change: (part: Space) => Space): Space {
    return product(this.layout, this.parts.map(change))
  }

  protected findRadix(): Radix {
    return radixOf(this.parts.map((part) => part.count()))
  }
}

/** Lists its parts only on demand, as an array of any length up to n has n of these. */
class Repeated extends Product {
  private readonly listParts: () => Space[]

  constructor(
    layout: Layout,
    private readonly element: Space,
    length: number,
  ) {
    super(layout, length)
    this.inherit([element])
    this.weight = 1 + element.weight * length
    this.size = element.size === undefined ? undefined : power(element.size, length)
    this.listParts = once(() => Array.from({ length }, () => element))
  }

  get parts(): readonly Space[] {
    return this.listParts()
  }

  mapParts(change: (part: Space) => Space): Space {
    return repeated(this.layout, change(this.element), this.width)
  }

  override children(): readonly Child[] {
    return [['[]', this.element]]
  }

  protected findRadix(): Radix {
    return uniformRadix(this.element.count(), this.width)
  }
}

export const isProduct = (space: Space): space is Product => space.kind === 'product'

export function product(layout: Layout, parts: readonly Space[]): Space {
  const empty = parts.filter((part) => part.size === 0n)
  return empty.length > 0 ? emptiedBy(empty) : new Fields(layout, parts)
}

export function repeated(layout: Layout, element: Space, length: number): Space {
  if (length === 0) return product(layout, [])
  return element.size === 0n ? emptiedBy([element]) : new Repeated(layout, element, length)
}

export interface Field {
  readonly key: string
  readonly space: Space
  readonly optional?: boolean
}

/** Plain objects. An optional field is absent first. */
export function recordOf(fields: readonly Field[]): Space {
  const layout = new RecordLayout(
    fields.map(({ key }) => key),
    fields.map(({ optional }) => optional === true),
  )
  return product(
    layout,
    fields.map(({ space, optional }) => (optional ? sum([ABSENT, space]) : space)),
  )
}

class ProductCursor implements Cursor {
  constructor(
    private readonly wheels: readonly Cursor[],
    private readonly layout: Layout,
  ) {}

  next(): boolean {
    for (let i = this.wheels.length - 1; i >= 0; i--) if (this.wheels[i].next()) return true
    return false
  }

  value(view?: View): unknown {
    const parts: unknown[] = []
    for (const wheel of this.wheels) parts.push(wheel.value(view))
    return this.layout.build(parts, view)
  }

  clone(): Cursor {
    return new ProductCursor(
      this.wheels.map((wheel) => wheel.clone()),
      this.layout,
    )
  }
}
