// Finds a row that no filter forbids, by conflict-directed backjumping on what the filters read. With c fixed to 1:
//
//   a=0 b=0 c=1   a filter reads c, b and refuses   b is the last that may change
//   a=0 b=1 c=1   another reads b and refuses       b has no option left, and neither refusal read a: impossible

import { Random } from '../numbers/random.js'
import type { Filters } from './filters.js'
import { type Choose, type Chosen, type Part, type Taken, taken } from './part.js'

/** The option that a choice must have, if any. */
export type Fixed = (choice: Part) => Taken | undefined

/** What to change to make a row allowed, a proof that nothing will, or neither. */
export type Solution = Chosen | 'impossible' | 'undecided'

interface Level {
  readonly choice: Part
  tried: number
  /** The choices that had a say in refusing its options so far. */
  readonly blamed: Set<Part>
}

const nextOption = (choice: Part, option: Taken): Taken =>
  typeof option === 'number' && option + 1 < Math.min(choice.options, Number.MAX_SAFE_INTEGER)
    ? option + 1
    : taken((BigInt(option) + 1n) % choice.optionCount)

/** A row that agrees with `fixed`, and with `hint` where it can. It gives up after so many `tries`, or at the filters' `lastStep`. */
export function solve(
  filters: Filters,
  root: Part,
  fixed: Fixed,
  hint: Choose,
  tries: number,
  lastStep = Number.POSITIVE_INFINITY,
): Solution {
  const changed: Chosen = new Map()
  const row: Choose = (choice) => fixed(choice) ?? changed.get(choice) ?? hint(choice)
  const levels: Level[] = []
  const open = new Set<Part>()
  for (let triesLeft = tries; triesLeft > 0 && filters.steps < lastStep; triesLeft--) {
    const refusal = filters.refusal(root, row)
    if (!refusal) return changed
    let conflict = new Set(refusal.filter((choice) => fixed(choice) === undefined))
    for (const choice of conflict)
      if (open.size < open.add(choice).size) levels.push({ choice, tried: 0, blamed: new Set() })

    for (;;) {
      const level = levels.at(-1)
      if (!level) return 'impossible'
      const { choice, blamed } = level
      if (conflict.delete(choice)) {
        for (const other of conflict) blamed.add(other)
        changed.set(choice, nextOption(choice, row(choice)))
        if (++level.tried < choice.options) break
        conflict = blamed
      }
      open.delete(choice)
      levels.pop()
    }
  }
  return 'undecided'
}

/** How far back from its last read a filter is taken to have found its reason. */
const LAST_READS = 6
const TRIES_A_FAR_CHANGE = 10

/** For a choice with very many options: the widest draw, and the numbers to which one can be added without rounding. */
const MAX_SHIFT = 2 ** 31
const EXACTLY_ADDED = 2 ** 52

/**
 * Where many rules share one filter, a refusal has read most of the row and backjumping learns little from it.
 * This proves nothing, but finds rows: it changes one of the last choices that the filter read, again and again.
 */
export function wander(
  filters: Filters,
  root: Part,
  fixed: Fixed,
  start: Choose,
  tries: number,
  random: Random,
): Solution {
  const changed: Chosen = new Map()
  const row: Choose = (choice) => fixed(choice) ?? changed.get(choice) ?? start(choice)
  for (let triesLeft = tries; triesLeft > 0; triesLeft--) {
    const refusal = filters.refusal(root, row)
    if (!refusal) return changed
    const free = refusal.filter((choice) => fixed(choice) === undefined)
    if (free.length === 0) return 'impossible'
    const reach =
      random.below(TRIES_A_FAR_CHANGE) === 0 ? free.length : 1 + random.below(Math.min(free.length, LAST_READS))
    const choice = free[free.length - 1 - random.below(reach)]
    const shift = 1 + random.below(Math.min(choice.options, MAX_SHIFT) - 1)
    const current = Number(row(choice)) % EXACTLY_ADDED
    changed.set(choice, (current + shift) % choice.options)
  }
  return 'undecided'
}

/** Backjumping, which can prove, and then wandering, which finds more. */
export function findRow(filters: Filters, root: Part, fixed: Fixed, hint: Choose, tries: number): Solution {
  const solution = solve(filters, root, fixed, hint, tries)
  return solution === 'undecided' ? wander(filters, root, fixed, hint, tries, new Random(0)) : solution
}
