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
import { ABSENT } from '../spaces/list.js'
import type { Product } from '../spaces/product.js'
import type { Space } from '../spaces/space.js'
import { type Conversion, type Restriction, type Structure, structureOf } from '../spaces/structure.js'
import { Sum } from '../spaces/sum.js'
import { absent } from '../values/markers.js'
import { hasConstraint, relaxed } from './relaxed.js'

/** The option taken at a leaf or union. */
export type Choose = (choice: Part) => number | bigint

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
  }

  /** How many values it has, constraints aside. */
  get count(): bigint {
    return relaxed(this.space).count()
  }

  get children(): Part[] {
    const { role } = this
    const width = role.kind === 'sum' ? role.members.length : role.kind === 'product' ? role.width : 1
    return Array.from({ length: role.kind === 'leaf' ? 0 : width }, (_, position) => this.child(position))
  }

  /** How many options a leaf or sum has. */
  get options(): bigint {
    return this.role.kind === 'sum' ? BigInt(this.role.members.length) : this.count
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
        const member = this.role.members.length === 1 ? 0 : Number(choose(this))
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
  choicesAt(index: bigint, options = new Map<Part, bigint>()): Map<Part, bigint> {
    switch (this.role.kind) {
      case 'leaf':
        return this.count === 1n ? options : options.set(this, index)
      case 'sum': {
        const member = this.role.relaxed.memberAt(index)
        if (this.role.members.length > 1) options.set(this, BigInt(member))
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

  private get radix(): Radix {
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
    case 'stretch':
      return LEAF
  }
})

const sumOf = (members: readonly Space[]): Role => ({ kind: 'sum', members, relaxed: new Sum(members.map(relaxed)) })
