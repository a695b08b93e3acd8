// A value as a row of choices: an option for each leaf, and a member for each union, that it passes through.
//
//   record({ mode: union(literal('idle'), record({ late: boolean })), size: range(1, 3) })
//
//   { mode: { late: true }, size: 2 }   is   mode → 1, mode.late → 1, size → 1
//   { mode: 'idle', size: 3 }           is   mode → 0, size → 2             (mode.late does not arise)
//
// Indices here are those of the relaxed space, so they are arithmetic whatever the filters.

import { memoize } from '../memo.js'
import { fromDigits, type Radix, toDigits } from '../numbers/arithmetic.js'
import { ABSENT, isList } from '../spaces/list.js'
import { onlyRearranges } from '../spaces/mapped.js'
import type { Product } from '../spaces/product.js'
import { isRange, type Range } from '../spaces/range.js'
import { type Space, type View, valueAt } from '../spaces/space.js'
import { type Conversion, type Restriction, type Structure, structureOf } from '../spaces/structure.js'
import { Sum } from '../spaces/sum.js'
import { absent } from '../values/markers.js'
import { hasConstraint, relaxed } from './relaxed.js'

/** The number of an option. It is a bigint only past 2^53, so that `===` compares any two. */
export type Taken = number | bigint

export const taken = (option: bigint): Taken => (option <= Number.MAX_SAFE_INTEGER ? Number(option) : option)

/** Gives the option at a leaf or union. */
export type Choose = (choice: Part) => Taken

/** The options at some choices. */
export type Chosen = Map<Part, Taken>

/** What a part is to a row. A leaf has `count` options, and a sum one for each child. The rest make no choice. */
export type Role =
  | { readonly kind: 'leaf' }
  | { readonly kind: 'sum'; readonly members: readonly Space[]; readonly relaxed: Sum }
  | Product
  | Restriction
  | Conversion

/** One place in a space. Its children are made when first asked for, as a recursive space has very many places. */
export class Part {
  /** Parts are numbered as they are made, from 0 at the root. */
  readonly id: number
  readonly role: Role
  readonly steps: string
  /** How many values it has, constraints aside. */
  readonly count: bigint
  /** How many options it has: 1 if it makes no choice. Past 2^53 it is not exact. */
  readonly options: number
  /** Whether a constraint stands at it or below. */
  readonly isConstrained: boolean
  /** The values of a leaf that needs no building. */
  readonly listed: readonly unknown[] | undefined
  private allMade = false
  private readonly made: Part[] = []
  private readonly tree: { parts: number; readonly isWhole: (space: Space) => boolean }

  /** `isWhole` says which spaces to take as one leaf, besides those that have no parts. */
  constructor(
    readonly space: Space,
    isWhole: (space: Space) => boolean = () => false,
    readonly parent?: Part,
    step = '',
  ) {
    this.tree = parent?.tree ?? { parts: 0, isWhole }
    this.id = this.tree.parts++
    this.steps = (parent?.steps ?? '') + step
    this.role = isWhole(space) ? LEAF : roleOf(structureOf(space))
    this.count = relaxed(space).count()
    this.options = optionsOf(this.role, this.count)
    this.isConstrained = hasConstraint(space)
    this.listed = isList(space) && !space.owned ? space.values : undefined
  }

  get children(): readonly Part[] {
    const { role } = this
    if (this.allMade || role.kind === 'leaf') return this.made
    for (let position = 0; position < (role.kind === 'product' ? role.width : this.options); position++)
      this.child(position)
    this.allMade = true
    return this.made
  }

  /** `options`, exactly. */
  get optionCount(): bigint {
    return this.role.kind === 'leaf' ? this.count : BigInt(this.options)
  }

  /** The position of the member that a sum takes, or of the value that a list does. */
  memberIn(choose: Choose): number {
    return this.options === 1 ? 0 : Number(choose(this))
  }

  /** Its value as plain data, whatever the constraints. */
  valueIn(choose: Choose, view?: View): unknown {
    const { role } = this
    switch (role.kind) {
      case 'leaf': {
        const option = this.options === 1 ? 0 : choose(this)
        const values = this.listed ?? (isRange(this.space) ? writtenOut(this.space) : undefined)
        return values ? values[Number(option)] : valueAt(relaxed(this.space), option, view)
      }
      case 'sum':
        return this.child(this.memberIn(choose)).valueIn(choose, view)
      case 'product':
        return role.layout.build(
          this.children.map((child) => child.valueIn(choose, view)),
          view,
        )
      case 'restriction':
        return this.child().valueIn(choose, view)
      case 'conversion': {
        const { transform } = role
        return transform(this.child().valueIn(choose, onlyRearranges(role) ? view : undefined))
      }
    }
  }

  child(position = 0): Part {
    this.made[position] ??= this.makeChild(position)
    return this.made[position]
  }

  indexOf(choose: Choose): bigint {
    switch (this.role.kind) {
      case 'leaf':
        return this.count === 1n ? 0n : BigInt(choose(this))
      case 'sum': {
        const member = this.memberIn(choose)
        return this.role.relaxed.offsets[member] + this.child(member).indexOf(choose)
      }
      case 'product':
        return fromDigits(
          this.radix,
          this.children.map((child) => child.indexOf(choose)),
        )
      case 'restriction':
      case 'conversion':
        return this.child().indexOf(choose)
    }
  }

  /** The inverse of `indexOf`: the option at each choice that arises, in the order of the index's digits. */
  choicesAt(index: bigint, options: Chosen = new Map()): Chosen {
    switch (this.role.kind) {
      case 'leaf':
        return this.count === 1n ? options : options.set(this, taken(index))
      case 'sum': {
        const member = this.role.relaxed.memberAt(index)
        if (this.role.members.length > 1) options.set(this, member)
        return this.child(member).choicesAt(index - this.role.relaxed.offsets[member], options)
      }
      case 'product': {
        const digits = toDigits(this.radix, index)
        for (const [position, child] of this.children.entries()) child.choicesAt(digits[position], options)
        return options
      }
      case 'restriction':
      case 'conversion':
        return this.child().choicesAt(index, options)
    }
  }

  get radix(): Radix {
    return (relaxed(this.space) as Product).radix
  }

  private makeChild(position: number): Part {
    const { role, tree } = this
    if (role.kind === 'leaf') return this
    if (role.kind === 'product')
      return new Part(role.parts[position], tree.isWhole, this, role.layout.step(position, role.width))
    return new Part(role.kind === 'sum' ? role.members[position] : role.inner, tree.isWhole, this)
  }
}

function optionsOf(role: Role, count: bigint): number {
  if (role.kind === 'sum') return role.members.length
  return role.kind === 'leaf' ? Number(count) : 1
}

/** A range up to this size is written out, as looking a number up is several times faster than bigint arithmetic. */
const MAX_WRITTEN_OUT = 1024n

const writtenOut = memoize((range: Range) => (range.count() <= MAX_WRITTEN_OUT ? range.toArray() : undefined))

const LEAF: Role = { kind: 'leaf' }

const roleOf = memoize((space: Structure): Role => {
  if (relaxed(space).count() === 0n) return LEAF
  switch (space.kind) {
    case 'product':
    case 'conversion':
      return space
    case 'restriction':
      return hasConstraint(space) ? space : LEAF
    case 'sum':
      return sumOf(space.members.filter((member) => relaxed(member).count() > 0n))
    case 'list':
      // Whether an optional key is there is a choice apart from its value.
      return space.values[0] === absent && space.count() > 2n
        ? sumOf([ABSENT, space.with(space.values.slice(1))])
        : LEAF
    case 'range':
    case 'atom':
    case 'slice':
      return LEAF
  }
})

const sumOf = (members: readonly Space[]): Role => ({ kind: 'sum', members, relaxed: new Sum(members.map(relaxed)) })
