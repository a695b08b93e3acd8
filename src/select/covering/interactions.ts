import { lastWhere } from '../../core/numbers/arithmetic.js'
import { type Branch, type Choice, type Row, UNSET } from './choice-tree.js'

/** Every combination of `strength` of some choices is wanted. */
export interface Demand {
  readonly strength: number
  has(choice: Choice): boolean
  /** Sets with fewer choices are not wanted for their own sake. */
  readonly smallest: number
}

/** Sets of fewer choices than the strength matter only where some choices exclude others. `met` is a strength that is wanted anyway. */
export function demandOn(choices: readonly Choice[], has: Demand['has'], wanted: number, met = 0): Demand {
  const members = choices.filter(has)
  const strength = Math.min(wanted, members.length)
  const hasUnions = members.some(({ part, parent }) => parent || part.role.kind === 'sum')
  return { strength, has, smallest: Math.max(hasUnions ? 1 : strength, met + 1) }
}

/** How many combinations there are to cover, found without listing them. */
export function countCombinations(choices: readonly Choice[], { strength, has, smallest }: Demand): number {
  if (strength < smallest) return 0
  // Coefficient i of a polynomial counts the combinations of i choices.
  const one = Array.from({ length: strength + 1 }, (_, i): number => (i === 0 ? 1 : 0))
  const times = (a: number[], b: number[]): number[] =>
    one.map((_, i) => a.slice(0, i + 1).reduce((sum, x, j) => sum + (x && b[i - j] && x * b[i - j]), 0))
  const within = (from: number, to: number): number[] => {
    let product = one
    for (let id = from; id < to; id = choices[id].end) {
      let own = one.with(1, has(choices[id]) ? choices[id].size : 0)
      for (let start = id + 1; start < choices[id].end; ) {
        const end = choices[start].parent?.end ?? to
        const branch = within(start, end)
        own = own.map((count, i) => (i === 0 ? 1 : count + branch[i]))
        start = end
      }
      product = times(product, own)
    }
    return product
  }
  return within(0, choices.length)
    .slice(smallest)
    .reduce((sum, count) => sum + count)
}

/**
 * Calls `each` with every set of choices that can arise together. A set never holds both a union and a choice
 * under it: the latter implies the former, so a smaller set says the same.
 */
function forEachSet(choices: readonly Choice[], demand: Demand, each: (ids: readonly number[]) => void): void {
  const { strength, has, smallest } = demand
  const extend = (ids: readonly number[], last?: Choice): void => {
    if (ids.length >= smallest) each(ids)
    if (ids.length === strength || ids.length + choices.length - (last?.end ?? 0) < smallest) return
    let branch: Branch | undefined = last?.parent
    for (let id = last?.end ?? 0; ; id++) {
      // At the end of a branch that `last` is on, the other branches of that union are passed over.
      for (; branch && id >= branch.end; branch = branch.choice.parent) id = branch.choice.end
      if (id >= choices.length) return
      if (has(choices[id])) extend([...ids, id], choices[id])
    }
  }
  extend([])
}

/**
 * Numbers the combinations. Those of one set of choices are consecutive: a base, plus each option times its stride.
 * Sets are padded to one width with stride 0 on their first choice. With 2 options at a, and 3 at b and at c:
 *
 *   a and b    0 + a + 2b
 *   a and c    6 + a + 2c
 *   b and c   12 + b + 3c
 */
export class Interactions {
  readonly count: number
  /** The most choices in a set. */
  readonly strength: number
  /** For each set: its base, then the id and stride of each choice. */
  readonly sets: Int32Array
  /** For each choice, the sets that hold it: the base, its own stride, then the id and stride of each other choice. */
  readonly setsOf: readonly Int32Array[]
  /** No array has fewer rows than one set has combinations, constraints aside. */
  readonly largestSet: number

  constructor(
    readonly choices: readonly Choice[],
    demands: readonly Demand[],
  ) {
    const strength = Math.max(...demands.map((demand) => demand.strength))
    this.strength = strength
    const eachSet = (each: (ids: readonly number[]) => void): void => {
      for (const demand of demands) forEachSet(choices, demand, each)
    }
    let setCount = 0
    const memberships = choices.map(() => 0)
    eachSet((ids) => {
      setCount++
      for (const id of ids) memberships[id]++
    })
    this.sets = new Int32Array(setCount * (2 * strength + 1))
    this.setsOf = memberships.map((sets) => new Int32Array(sets * 2 * strength))

    let [count, largest, written] = [0, 1, 0]
    eachSet((ids) => {
      let combinations = 1
      const terms = ids.map((id) => {
        const stride = combinations
        combinations *= choices[id].size
        return [id, stride]
      })
      const padding = new Array<number[]>(strength - ids.length).fill([ids[0], 0])
      this.sets.set([count, ...[...terms, ...padding].flat()], written++ * (2 * strength + 1))
      for (const term of terms) {
        const [id, stride] = term
        const others = [...terms.filter((other) => other !== term), ...padding.map(() => [id, 0])]
        this.setsOf[id].set([count, stride, ...others.flat()], --memberships[id] * 2 * strength)
      }
      count += combinations
      largest = Math.max(largest, combinations)
    })
    this.count = count
    this.largestSet = largest
  }

  /** The choices and options of a combination. */
  decode(combination: number): [id: number, option: number][] {
    const { sets, choices } = this
    const width = 2 * this.strength + 1
    const start = width * lastWhere(sets.length / width, (set) => sets[set * width] <= combination)
    const pairs: [number, number][] = []
    for (let at = start + 1; at < start + width && sets[at + 1] > 0; at += 2) {
      pairs.push([sets[at], Math.floor((combination - sets[start]) / sets[at + 1]) % choices[sets[at]].size])
    }
    return pairs
  }

  /** Writes a combination into `row`, with the options that make its choices arise. */
  impose(combination: number, row: Row): Row {
    for (const [id, option] of this.decode(combination)) {
      row[id] = option
      for (let branch = this.choices[id].parent; branch; branch = branch.choice.parent)
        row[branch.choice.id] = branch.option
    }
    return row
  }

  emptyRow(): Row {
    return new Int32Array(this.choices.length).fill(UNSET)
  }
}
