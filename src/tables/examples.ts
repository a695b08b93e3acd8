// Few values that pin a decision table. Each condition of each rule asks for a value on both of its sides, and one value
// serves as many of those wishes as it can. For `age in 18..64 and student=false`:
//
//   inside    age 18, age 64                    the ends of the range
//   outside   age 17, age 65, student=true      each with the other condition met, and with another outcome

import { counted, overLimit } from '../core/errors/limits.js'
import { Random } from '../core/numbers/random.js'
import { Computed } from '../core/spaces/computed.js'
import { withCaveats } from '../core/spaces/provenance.js'
import { type Space, type View, valueAt } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { copy } from '../core/values/plain-data.js'
import type { Column } from '../report/rules/columns.js'
import type { Grid } from '../report/rules/grid.js'
import type { Codes } from '../report/rules/regions.js'
import { type Cube, overlap } from '../report/rules/rows.js'
import { type Behaviour, outcomesOf } from './behaviour.js'
import type { Decision } from './decision-table.js'
import { shownOf, valueOfResult } from './results.js'

/** Asks for a value in a cube, and perhaps for one that does not have some outcome. */
interface Wish {
  readonly cube: Cube
  readonly otherThan?: number
}

/** Each wish is set against all the others. */
const MOST_WISHES = 20_000

/** How many values are weighed for one wish, and among how many they are picked. */
const CANDIDATES = { weighed: 200, seen: 20_000 }

export function examplesOf(behaviour: Behaviour, decisions: readonly Decision[]): Space {
  const { space, outputs, results } = behaviour
  const indices = indicesFor(behaviour, decisions).sort((a, b) => a - b)
  const at = (position: number, view?: View): unknown => {
    const own = results.map((cells) => copy((view ? shownOf : valueOfResult)(cells[indices[position]])))
    const output = outputs.isOneFunction ? own[0] : Object.fromEntries(outputs.all.map(({ name }, i) => [name, own[i]]))
    return { input: valueAt(space, indices[position], view), output }
  }
  const positionOf = (example: unknown): number | undefined => {
    const position = indices.indexOf(Number(space.indexOf(Object(example).input)))
    return position >= 0 && sameValue(Object(at(position)).output, Object(example).output) ? position : undefined
  }
  return withCaveats(new Computed({ count: indices.length, at, positionOf, sort: 'object' }), [{ kind: 'sampled' }])
}

function indicesFor({ grid, results }: Behaviour, decisions: readonly Decision[]): number[] {
  const outcomeOf = outcomesOf(results)
  const open = allWishes(grid, decisions)
  const grants = ({ cube, otherThan }: Wish, index: number, codes: Codes): boolean =>
    outcomeOf[index] !== otherThan && cube.every((allowed, id) => allowed?.has(codes[id]) ?? true)
  const [random, pairs, indices] = [new Random(0), new Set<string>(), [] as number[]]
  const pairsIn = (codes: Codes): string[] =>
    grid.columns.flatMap(({ id }, i) =>
      grid.columns
        .slice(Math.max(i - PAIRED_WITH, 0), i)
        .map((other) => `${id} ${codes[id]} ${other.id} ${codes[other.id]}`),
    )

  for (const wish of [...open].sort((a, b) => conditionsIn(b) - conditionsIn(a))) {
    if (!open.has(wish)) continue
    const others = [...open].filter(({ cube }) => cube.every((allowed, id) => overlap(allowed, wish.cube[id])))
    const weighed = candidatesFor(grid, wish, outcomeOf, random).map((index) => {
      const codes = grid.rowAt(index)
      const granted = others.filter((other) => grants(other, index, codes))
      // What no rule speaks of is varied, in case the system does go by it.
      return { index, codes, granted, newPairs: pairsIn(codes).filter((pair) => !pairs.has(pair)).length }
    })
    const [best] = weighed.sort((a, b) => b.granted.length - a.granted.length || b.newPairs - a.newPairs)
    if (!best) continue
    indices.push(best.index)
    for (const granted of best.granted) open.delete(granted)
    for (const pair of pairsIn(best.codes)) pairs.add(pair)
  }
  return indices
}

/** How many columns before it each is paired with. */
const PAIRED_WITH = 8

const conditionsIn = ({ cube }: Wish): number => cube.filter(Boolean).length

function candidatesFor(grid: Grid, { cube, otherThan }: Wish, outcomeOf: readonly number[], random: Random): number[] {
  const picked: number[] = []
  let seen = 0
  grid.visit(cube, (index) => {
    if (outcomeOf[index] === otherThan) return false
    const slot = seen < CANDIDATES.weighed ? seen : random.below(seen + 1)
    if (slot < CANDIDATES.weighed) picked[slot] = index
    return ++seen === CANDIDATES.seen
  })
  return picked
}

function allWishes(grid: Grid, decisions: readonly Decision[]): Set<Wish> {
  const anyCell = grid.occurring.map((codes) => new Set(codes))
  const wishes = new Set<Wish>()
  for (const [position, decision] of decisions.entries()) {
    for (const wish of wishesOf(grid, decision, anyCell)) wishes.add(wish)
    // Each of the rules that are left has one at least.
    const least = wishes.size + decisions.length - position - 1
    if (least <= MOST_WISHES) continue
    const need = `The rules of the table have at least ${counted(least, 'edge')} to pin`
    throw overLimit(need, MOST_WISHES, 'Use covering() on its source.')
  }
  return wishes
}

function wishesOf(grid: Grid, { rule: { trimmed }, outcome }: Decision, anyCell: Cube): Wish[] {
  const wishes: Wish[] = [{ cube: trimmed }]
  for (const column of grid.columns) {
    const inside = trimmed[column.id]
    if (!inside) continue
    const among = (codes: Iterable<number>): Cube => trimmed.with(column.id, new Set(codes))
    const edges = edgesOf(grid, column, inside)
    const outside = { cube: trimmed.with(column.id, anyCell[column.id]), otherThan: outcome }
    // Next to a rule there may be another with the same outcome, so each edge is wished for with any outcome too.
    wishes.push(...edges.map((code) => ({ cube: among([code]) })), outside)
    for (const code of edges) if (!inside.has(code)) wishes.push({ cube: among([code]), otherThan: outcome })
  }
  return wishes
}

/** With no more cells than this that are no numbers, each is next to every other. */
const FEW_CELLS = 8

/** The cells on both sides of a condition's edge: the numbers at the ends of each run and just beyond, and a few others. */
function edgesOf(grid: Grid, { id, cells }: Column, inside: ReadonlySet<number>): number[] {
  const isNumeric = (code: number): boolean => typeof cells[code] === 'bigint' || Number.isFinite(cells[code])
  const numbers = grid.occurring[id].filter(isNumeric).sort((a, b) => Number(cells[a]) - Number(cells[b]))
  const atEdge = numbers.filter((code, i) =>
    [numbers[i - 1], numbers[i + 1]].some((next) => next !== undefined && inside.has(next) !== inside.has(code)),
  )
  const others = grid.occurring[id].filter((code) => !isNumeric(code))
  return others.length <= FEW_CELLS ? [...atEdge, ...others] : atEdge
}
