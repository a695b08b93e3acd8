// Types with no end of values, which only `bySize` and `explore` make and read. They can say what they hold, and nothing else.

import type { Bounds } from '../errors/arguments.js'
import { ExhaustError } from '../errors/errors.js'
import { isMap, isSet, sortOf } from '../values/plain-data.js'
import { EMPTY } from './list.js'
import { Provenance } from './provenance.js'
import { type Child, type Cursor, Opacity, Space } from './space.js'
import { childrenOfCollection } from './subsets.js'

export abstract class OpenEnded extends Space {
  override provenance: number = Provenance.whole

  constructor() {
    super()
    this.opacity = Opacity.invertible
  }

  open(): Cursor | undefined {
    throw endless()
  }

  indexOf(): bigint | undefined {
    throw endless()
  }

  protected override measure(): bigint {
    throw endless()
  }
}

const endless = (): Error =>
  new ExhaustError(
    'LIMIT',
    'A part of the source needs all the values of a type that has no end of them. Bound it with maxLength or maxDepth.',
  )

/** The place at which a recursive type refers to itself. */
export class SelfReference extends OpenEnded {
  target: Space = EMPTY

  override has(value: unknown): boolean {
    return this.target.has(value)
  }

  /** Whether it leads back to itself with no array or object in between, so that it says nothing of any value. */
  get isCircular(): boolean {
    const spaces = new Set([this.target])
    for (const space of spaces) {
      if (space instanceof SelfReference) spaces.add(space.target)
      for (const [step, part] of space.children()) if (step === '' && space.kind !== 'product') spaces.add(part)
    }
    return spaces.has(this)
  }
}

/** Arrays that start with `prefix` and go on with `element`. */
export interface ArrayType {
  readonly prefix: readonly Space[]
  readonly element: Space
  readonly lengths: Bounds
}

export class OpenArrays extends OpenEnded implements ArrayType {
  /** With `identityOf`, no two elements may give the same value. */
  constructor(
    readonly prefix: readonly Space[],
    readonly element: Space,
    readonly lengths: Bounds,
    readonly identityOf?: (element: unknown) => unknown,
  ) {
    super()
    this.inherit([...prefix, element], Opacity.invertible)
    this.sort = 'array'
    this.isOnDemand ||= identityOf !== undefined
  }

  override has(value: unknown): boolean {
    const { prefix, element, lengths } = this
    return (
      Array.isArray(value) &&
      value.length >= lengths.min &&
      value.length <= lengths.max &&
      value.every((item, i) => (prefix[i] ?? element).has(item))
    )
  }

  override children(): readonly Child[] {
    return [...this.prefix.map((part, i): Child => [`[${i}]`, part]), ['[]', this.element]]
  }
}

/** What describes the Sets of a type, or with `entries` its Maps. */
export interface Collections {
  readonly universe: Space
  readonly entries?: Space
  readonly min: number
  readonly max: number
}

export class OpenCollections extends OpenEnded implements Collections {
  readonly min: number
  readonly max: number

  constructor(
    readonly universe: Space,
    readonly entries: Space | undefined,
    { min, max }: Bounds,
  ) {
    super()
    this.inherit(entries ? [universe, entries] : [universe], Opacity.invertible)
    this.min = min
    this.max = max
    this.sort = entries ? 'Map' : 'Set'
  }

  override has(value: unknown): boolean {
    const { universe, entries, min, max } = this
    const isOfSort = (isSet(value) || isMap(value)) && sortOf(value) === this.sort
    if (!isOfSort || value.size < min || value.size > max) return false
    return [...value.entries()].every(([key, entry]) => universe.has(key) && entries?.has(entry) !== false)
  }

  override children(): readonly Child[] {
    return childrenOfCollection(this.universe, this.entries)
  }
}
