// Types with no end of values, which only `bySize` makes and reads. They can say what they hold, and nothing else.

import type { Bounds } from '../refusals/arguments.js'
import { ExhaustError } from '../refusals/errors.js'
import { EMPTY } from './list.js'
import { type Cursor, Opacity, Space } from './space.js'

abstract class OpenEnded extends Space {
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
export class Knot extends OpenEnded {
  target: Space = EMPTY

  override has(value: unknown): boolean {
    return this.target.has(value)
  }
}

/** Arrays that start with `prefix` and go on with `element`. */
export class OpenArrays extends OpenEnded {
  constructor(
    readonly prefix: readonly Space[],
    readonly element: Space,
    readonly lengths: Bounds,
  ) {
    super()
    this.sort = 'array'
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
}
