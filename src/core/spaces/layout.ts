import { absent } from '../values/markers.js'
import { keyStep } from '../values/path.js'
import { isPlainObject, keysOf, read, type Sort, setOwn } from '../values/plain-data.js'
import type { View } from './space.js'

/** How the parts of a product make one value. */
export interface Layout {
  readonly kind: 'tuple' | 'record' | 'string' | 'function' | 'merge'
  readonly sort: Sort
  /** In an array whose first element changes fastest, the parts are listed from the last element. */
  readonly backwards?: boolean
  /** `parts` is a new array, which the layout may keep. */
  build(parts: unknown[], view?: View): unknown
  /** The inverse of `build`, or `undefined` for a value of another form. */
  split(value: unknown): readonly unknown[] | undefined
  /** The path step to a part. */
  step(position: number, parts: number): string
}

export const TUPLE: Layout = {
  kind: 'tuple',
  sort: 'array',
  build: (parts) => parts,
  split: (value) => (Array.isArray(value) ? value : undefined),
  step: (position) => `[${position}]`,
}

export const BACKWARDS_TUPLE: Layout = {
  ...TUPLE,
  backwards: true,
  build: (parts) => parts.reverse(),
  split: (value) => (Array.isArray(value) ? value.toReversed() : undefined),
  step: (position, parts) => `[${parts - 1 - position}]`,
}

/** A plain object. A part whose value is `absent` leaves its key out. */
export class RecordLayout implements Layout {
  readonly kind = 'record'
  readonly sort = 'object'
  readonly positions: ReadonlyMap<unknown, number>

  constructor(
    readonly keys: readonly string[],
    readonly optional: readonly boolean[],
  ) {
    this.positions = new Map(keys.map((key, position) => [key, position]))
  }

  build(parts: unknown[]): unknown {
    const record = {}
    for (let i = 0; i < parts.length; i++) if (parts[i] !== absent) setOwn(record, this.keys[i], parts[i])
    return record
  }

  split(value: unknown): unknown[] | undefined {
    if (!isPlainObject(value)) return undefined
    const parts: unknown[] = []
    let present = 0
    for (const key of this.keys) {
      const part = Object.hasOwn(value, key) ? read(value, key) : absent
      if (part !== absent) present++
      else if (!this.optional[parts.length]) return undefined
      parts.push(part)
    }
    return keysOf(value).length === present ? parts : undefined
  }

  step(position: number): string {
    return keyStep(this.keys[position])
  }
}

export const isRecordLayout = (layout: Layout): layout is RecordLayout => layout.kind === 'record'
