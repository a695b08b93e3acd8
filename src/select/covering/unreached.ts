import type { Part } from '../../core/choices/part.js'
import { once } from '../../core/memo.js'
import { unrestricted } from '../../core/overlap/may-overlap.js'
import { unchanged } from '../../core/spaces/mapped.js'
import { type Space, valueAt } from '../../core/spaces/space.js'
import { isLabel, Label } from '../../core/values/markers.js'
import { pathName, valueAtSteps } from '../../core/values/path.js'
import { ValueMap } from '../../core/values/value-map.js'
import { type Choice, type Row, UNSET } from './choice-tree.js'

/** Options of some choices, as `{ [path]: value }`. */
export type Combination = Readonly<Record<string, unknown>>

type Entry = readonly [steps: string, value: unknown]

class MemberNumber extends Label {}

/** Marks a choice inside the input of a `map`. What it becomes is unknown, as no allowed value has it. */
const BEFORE_MAP = ' (before map)'

/** Names the combination in a row, unless one of `rows` holds those values by way of other choices. */
export function combinationNamer(choices: readonly Choice[], rows: Space): (row: Row) => Combination[] {
  const shown = once(() => Array.from({ length: Number(rows.count()) }, (_, i) => valueAt(rows, i, 'labels')))
  const holdersAt = new Map<string, ValueMap<Set<number>>>()
  const rowsWith = ([steps, value]: Entry): Set<number> => {
    const holders = holdersAt.get(steps) ?? rowsByValue(shown(), steps)
    holdersAt.set(steps, holders)
    return holders.get(value) ?? new Set()
  }

  return (row) => {
    const entries = choices.flatMap(({ id, part }) => (row[id] === UNSET ? [] : entriesOf(part, row[id])))
    // The number of a member is no value, so it is not looked for.
    const [first, ...others] = entries.filter(([, value]) => !(value instanceof MemberNumber)).map(rowsWith)
    if (first && [...first].some((i) => others.every((other) => other.has(i)))) return []
    return [Object.fromEntries(entries.map(([steps, value]) => [pathName(steps), isLabel(value) ? value.text : value]))]
  }
}

function rowsByValue(rows: readonly unknown[], steps: string): ValueMap<Set<number>> {
  const holders = new ValueMap<Set<number>>()
  for (const [index, row] of rows.entries()) holders.getOrInsert(valueAtSteps(row, steps), new Set()).add(index)
  return holders
}

function entriesOf(choice: Part, option: number): Entry[] {
  const isLeaf = choice.role.kind === 'leaf'
  let outermost = choice
  let entries = isLeaf ? [entryAt(choice.steps, choice.space, option)] : entriesOfMember(choice, option)
  // A map of one leaf gives that leaf's values as the rows have them.
  while (isLeaf && outermost.parent?.role.kind === 'conversion') outermost = outermost.parent
  if (outermost !== choice) entries = [entryAt(choice.steps, outermost.space, option)]
  for (let above = outermost.parent; above; above = above.parent) {
    if (above.role.kind === 'conversion' && above.role.inverse !== unchanged)
      return entries.map(([steps, value]) => [pathName(steps) + BEFORE_MAP, value])
  }
  return entries
}

const entryAt = (steps: string, space: Space, index: number): Entry => [steps, valueAt(space, index, 'labels')]

/** A union member by its tags, its length, or else its number. */
function entriesOfMember(union: Part, option: number): Entry[] {
  const { steps } = union
  const member = unrestricted(union.child(option).space)
  if (member.kind !== 'product' && member.size === 1n) return [entryAt(steps, member, 0)]
  if (member.kind === 'product' && member.sort !== 'object') return [[`${steps}.length`, member.width]]
  const tags = member.kind === 'product' ? member.fields().filter(([, part]) => part.size === 1n) : []
  return tags.length > 0
    ? tags.map(([step, part]) => entryAt(steps + step, part, 0))
    : [[steps, new MemberNumber(`member ${option + 1}`)]]
}
