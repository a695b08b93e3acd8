import { Part } from '../../core/choices/part.js'
import { isConstraint, isDead, partsOf, relaxed } from '../../core/choices/relaxed.js'
import type { Fixed } from '../../core/choices/solver.js'
import { counted, overLimit } from '../../core/errors/limits.js'
import { isList } from '../../core/spaces/list.js'
import { isProduct } from '../../core/spaces/product.js'
import type { Space } from '../../core/spaces/space.js'
import { isSum } from '../../core/spaces/sum.js'
import { pathOf } from '../../core/values/path.js'

/** The option taken for each choice, by id. `bench/covering.js` shows why it is not a `Chosen`. */
export type Row = Int32Array

/** In a row, a choice that does not arise, or is yet to be made. */
export const UNSET = -1

const MAX_CHOICES = 20_000

/** A leaf, or a union whose members have choices of their own. Ids run depth first. */
export interface Choice {
  readonly id: number
  readonly part: Part
  readonly size: number
  /** The option of an earlier choice without which this one does not arise. */
  readonly parent: Branch | undefined
  /** The id after those of all the choices under this one. */
  end: number
  /** For a union, the options that a filter has not plainly left without values. */
  readonly live?: readonly number[]
}

export interface Branch {
  readonly choice: Choice
  readonly option: number
  /** The id after those of the choices on this branch. */
  end: number
}

/** An outermost filter, and the ids of the choices under it. */
export interface Constrained {
  readonly part: Part
  readonly from: number
  readonly to: number
  readonly parent: Branch | undefined
}

/** All the choices of a space with at least one relaxed value, numbered. */
export class ChoiceTree {
  readonly choices: Choice[] = []
  readonly constrained: Constrained[] = []
  readonly root: Part
  /** The path of every part, be it a choice or not. */
  readonly paths = new Set<string>()
  /** The id of each choice, by the id of its part. */
  private readonly ids: number[] = []

  constructor(space: Space) {
    this.root = new Part(space, isOneChoice)
    this.read(this.root, undefined, false)
  }

  idOf(part: Part): number {
    return this.ids[part.id]
  }

  fixedBy(row: Row): Fixed {
    return (choice) => (row[this.idOf(choice)] === UNSET ? undefined : row[this.idOf(choice)])
  }

  emptyRow(): Row {
    return new Int32Array(this.choices.length).fill(UNSET)
  }

  indexOf(part: Part, row: Row): bigint {
    return part.indexOf((choice) => row[this.idOf(choice)])
  }

  assign(part: Part, index: bigint, row: Row): void {
    for (const [choice, option] of part.choicesAt(index)) row[this.idOf(choice)] = Number(option)
  }

  private read(part: Part, parent: Branch | undefined, inConstraint: boolean): void {
    const { role, children } = part
    const from = this.choices.length
    this.paths.add(pathOf(part.steps))
    if (role.kind === 'leaf') {
      if (part.count > 1n) this.add(part, parent)
    } else if (role.kind === 'sum' && children.length > 1) {
      const choice = this.add(
        part,
        parent,
        [...children.keys()].filter((option) => !isDead(children[option].space)),
      )
      for (const [option, member] of children.entries()) {
        const branch = { choice, option, end: 0 }
        this.read(member, branch, inConstraint)
        branch.end = choice.end = this.choices.length
      }
    } else {
      for (const child of children) this.read(child, parent, inConstraint || role.kind === 'restriction')
    }
    if (role.kind === 'restriction' && !inConstraint)
      this.constrained.push({ part, from, to: this.choices.length, parent })
  }

  private add(part: Part, parent: Branch | undefined, live?: readonly number[]): Choice {
    const id = this.choices.length
    if (id === MAX_CHOICES) {
      const need = `covering found at least ${counted(id + 1, 'choice')}`
      const advice = 'It cannot be raised. Lower maxDepth or maxLength, or use sample().'
      throw overLimit(need, MAX_CHOICES, advice, [pathOf(part.steps)])
    }
    this.ids[part.id] = id
    this.choices.push({ id, part, size: part.options, parent, end: id + 1, live })
    return this.choices[id]
  }
}

const hasParts = (space: Space): boolean => isProduct(space) || isConstraint(space) || partsOf(space).some(hasParts)

/** A union of leaves, such as an optional number, is itself one leaf. */
function isOneChoice(space: Space): boolean {
  const members = isSum(space) ? space.members.filter((member) => relaxed(member).count() > 0n) : []
  return isList(space) || (members.length > 1 && !members.some(hasParts))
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

export const holdsAll = (row: Row, fixed: Row): boolean =>
  fixed.every((option, id) => option === UNSET || row[id] === option)
