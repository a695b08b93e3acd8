import { isConstraint, isDead, relaxed } from '../../core/choices/relaxed.js'
import { fromDigits, radixOf, toDigits } from '../../core/numbers/arithmetic.js'
import { counted, overLimit } from '../../core/refusals/limits.js'
import { isMapped } from '../../core/spaces/mapped.js'
import { isProduct, type Product } from '../../core/spaces/product.js'
import type { Space } from '../../core/spaces/space.js'
import { isSum } from '../../core/spaces/sum.js'
import { pathOf } from '../../core/values/path.js'

/** The option taken for each choice, by id. */
export type Row = Int32Array

/** In a row, a choice that does not arise, or is yet to be made. */
export const UNSET = -1

const MAX_CHOICES = 20_000

/** A leaf, or a union whose members have choices of their own. Ids run depth first. */
export interface Choice {
  readonly id: number
  readonly steps: string
  readonly size: number
  /** The option of an earlier choice without which this one does not arise. */
  readonly parent: Branch | undefined
  /** The id after those of all the choices under this one. */
  end: number
  /** A leaf's own space, or the member for each option. */
  readonly options: Space | readonly Space[]
  /** For a union, the options that a filter has not plainly left without values. */
  readonly live?: readonly number[]
}

export interface Branch {
  readonly choice: Choice
  readonly option: number
  /** The id after those of the choices on this branch. */
  end: number
}

/** A part of a space, as choices. Its indices are those of the relaxed part. */
export interface Node {
  indexOf(row: Row): bigint
  assign(index: bigint, row: Row): void
  /** Every index that agrees with the choices made in `row`. For small parts only. */
  indicesLike(row: Row): number[]
}

/** An outermost filter, and the ids of the choices under it. */
export interface Constrained {
  readonly space: Space
  readonly node: Node
  readonly from: number
  readonly to: number
  readonly parent: Branch | undefined
}

const countOf = (space: Space): bigint => relaxed(space).count()

/** Reads a space with at least one relaxed value as a tree of choices. */
export class ChoiceTree {
  readonly choices: Choice[] = []
  readonly constrained: Constrained[] = []
  readonly root: Node

  constructor(space: Space) {
    this.root = this.read(space, '', undefined, false)
  }

  private read(space: Space, steps: string, parent: Branch | undefined, inConstraint: boolean): Node {
    if (isConstraint(space)) {
      const from = this.choices.length
      const node = this.read(space.inner, steps, parent, true)
      if (!inConstraint) this.constrained.push({ space, node, from, to: this.choices.length, parent })
      return node
    }
    if (isMapped(space)) return this.read(space.inner, steps, parent, inConstraint)
    if (isProduct(space)) {
      return productNode(
        space,
        space.fields().map(([step, part]) => this.read(part, steps + step, parent, inConstraint)),
      )
    }
    const members = isSum(space) ? space.members.filter((member) => countOf(member) > 0n) : []
    if (members.length === 1) return this.read(members[0], steps, parent, inConstraint)
    if (!members.some(hasParts))
      return countOf(space) === 1n ? CONSTANT : leafNode(this.add(steps, Number(countOf(space)), parent, space))

    const choice = this.add(steps, members.length, parent, members)
    const nodes = members.map((member, option) => {
      const branch = { choice, option, end: 0 }
      const node = this.read(member, steps, branch, inConstraint)
      branch.end = choice.end = this.choices.length
      return node
    })
    return sumNode(choice, nodes, members.map(countOf))
  }

  private add(steps: string, size: number, parent: Branch | undefined, options: Choice['options']): Choice {
    const id = this.choices.length
    if (id === MAX_CHOICES) {
      const need = `covering found at least ${counted(id + 1, 'choice')}`
      throw overLimit(need, MAX_CHOICES, 'It cannot be raised. Lower maxDepth or maxLength, or use sample().', [
        pathOf(steps),
      ])
    }
    const live = 'kind' in options ? undefined : [...options.keys()].filter((option) => !isDead(options[option]))
    this.choices.push({ id, steps, size, parent, end: id + 1, options, live })
    return this.choices[id]
  }
}

/** A union of leaves, such as an optional number, is itself one leaf. */
function hasParts(space: Space): boolean {
  if (isSum(space)) return space.members.some(hasParts)
  return isMapped(space) ? hasParts(space.inner) : isProduct(space) || isConstraint(space)
}

const CONSTANT: Node = { indexOf: () => 0n, assign: () => {}, indicesLike: () => [0] }

function leafNode({ id, size }: Choice): Node {
  return {
    indexOf: (row) => BigInt(row[id]),
    assign(index, row) {
      row[id] = Number(index)
    },
    indicesLike: (row) => (row[id] === UNSET ? Array.from({ length: size }, (_, option) => option) : [row[id]]),
  }
}

function productNode(space: Product, nodes: readonly Node[]): Node {
  const counts = space.parts.map(countOf)
  const radix = radixOf(counts)
  return {
    indexOf: (row) =>
      fromDigits(
        radix,
        nodes.map((node) => node.indexOf(row)),
      ),
    assign(index, row) {
      for (const [i, digit] of toDigits(radix, index).entries()) nodes[i]?.assign(digit, row)
    },
    indicesLike: (row) =>
      nodes.reduce(
        (highs, node, i) => {
          const [lows, base] = [node.indicesLike(row), Number(counts[i])]
          const indices: number[] = []
          for (const high of highs) for (const low of lows) indices.push(high * base + low)
          return indices
        },
        [0],
      ),
  }
}

function sumNode({ id }: Choice, nodes: readonly Node[], counts: readonly bigint[]): Node {
  const offsets = [0n]
  for (const count of counts) offsets.push(offsets[offsets.length - 1] + count)
  return {
    indexOf: (row) => offsets[row[id]] + nodes[row[id]].indexOf(row),
    assign(index, row) {
      row[id] = offsets.findLastIndex((offset) => offset <= index)
      nodes[row[id]].assign(index - offsets[row[id]], row)
    },
    indicesLike: (row) =>
      nodes.flatMap((node, option) =>
        row[id] === UNSET || row[id] === option
          ? node.indicesLike(row).map((index) => Number(offsets[option]) + index)
          : [],
      ),
  }
}

export const arises = (parent: Branch | undefined, row: Row): boolean =>
  !parent || row[parent.choice.id] === parent.option

/** Clears the choices in `row` that do not arise, and makes those that do and are still open. */
export function complete(choices: readonly Choice[], row: Row, choose: (choice: Choice) => number): Row {
  for (const choice of choices) {
    if (!arises(choice.parent, row)) row[choice.id] = UNSET
    else if (row[choice.id] === UNSET) row[choice.id] = choose(choice)
  }
  return row
}
