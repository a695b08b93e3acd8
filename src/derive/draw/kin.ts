// What a row holds so far, for its later parts to take after.
//
//   price: 12                   a later number may be 12, 11, 13, -12 or 24
//   price: 12, note: 'abc'      or 3, 15, 9 or 36
//   billing: { city: 'a' }      a later object of one field may be drawn with this one as its model

import type { Random } from '../../core/numbers/random.js'
import type { Supplies } from './leaf-values.js'
import type { Place } from './place.js'
import { relativeOf } from './relations.js'
import type { DrawnRow } from './row.js'

export class Kin {
  /** The inputs of its leaves. A draw that is given up takes its own away again. */
  inputs: unknown[] = []
  private containers: DrawnRow[] = []
  private readonly random: Random

  constructor(private readonly supplies: Supplies) {
    this.random = supplies.random
  }

  startRow(): void {
    this.inputs = []
    this.containers = []
  }

  /** Whether a part takes after another in a way that stored values do not. */
  isFurtherRelative(chance: number): boolean {
    return !this.supplies.isStored && this.inputs.length > 0 && this.random.chance(chance)
  }

  /** Notes an option of a long list, or the length of an array. */
  noteFurther(input: unknown): void {
    if (!this.supplies.isStored) this.inputs.push(input)
  }

  noteContainer(row: DrawnRow): DrawnRow {
    this.containers.push(row)
    return row
  }

  /** What `take` makes of a relative of some input. Not every input is of its sort, so there is a second try. */
  relativeFor<T>(take: (input: unknown) => T | undefined): T | undefined {
    const { random, inputs } = this
    const attempt = (): T | undefined => take(relativeOf(random.pick(inputs), this.supplies.constants, random))
    const reckoned = this.isFurtherRelative(SHARE_RECKONED) ? this.reckoned() : undefined
    return (reckoned === undefined ? undefined : take(reckoned)) ?? attempt() ?? attempt()
  }

  /** An earlier object or array that has the form of those at a place. */
  modelFor({ role, children }: Place): DrawnRow | undefined {
    const isAlike = ({ place }: DrawnRow): boolean =>
      place.role.kind === role.kind && place.children.length === children.length
    return this.random.pick(this.containers.filter(isAlike))
  }

  /** The size of one input, or the sum, difference or product of those of two. */
  private reckoned(): number | undefined {
    const sizes = this.inputs.map(sizeOf).filter((size) => size !== undefined)
    const [first, second] = this.random.shuffled(sizes)
    if (second === undefined) return first
    return this.random.pick([first, first + second, first + second, first - second, first * second])
  }
}

const SHARE_RECKONED = 0.3

const sizeOf = (input: unknown): number | undefined =>
  typeof input === 'number' ? input : typeof input === 'string' ? input.length : undefined
