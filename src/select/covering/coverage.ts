import type { Random } from '../../core/numbers/random.js'
import type { Row } from './choice-tree.js'
import type { Interactions } from './interactions.js'

/** Added to the number of rows with a combination, so that it is never missed. */
const EXCUSED = 2 ** 30

/** Which combinations some rows cover. It is the inner loop of `covering`, hence the typed arrays. */
export class Coverage {
  /** The sets looked at so far: the measure of effort. */
  steps = 0
  /** How many wanted combinations no row has. */
  missing: number
  private readonly rowsWith: Int32Array
  /** The missing combinations, and the place of each in that list. */
  private readonly missingList: Int32Array
  private readonly places: Int32Array
  private readonly width: number

  constructor(private readonly interactions: Interactions) {
    const { count, strength } = interactions
    this.missing = count
    this.rowsWith = new Int32Array(count)
    this.missingList = this.rowsWith.map((_, combination) => combination)
    this.places = this.missingList.slice()
    this.width = 2 * strength
  }

  anyMissing(random: Random): number {
    return this.missingList[random.below(this.missing)]
  }

  /** Stops wanting a missing combination. */
  excuse(combination: number): void {
    this.rowsWith[combination] = EXCUSED
    this.strike(combination)
  }

  /** Whether a combination, excused or not, is in no row. */
  lacks(combination: number): boolean {
    return this.rowsWith[combination] % EXCUSED === 0
  }

  wantAgain(combination: number): void {
    this.rowsWith[combination] -= EXCUSED
    if (this.rowsWith[combination] === 0) this.list(combination)
  }

  /** The combinations won, less those lost, if choice `id` of `row` took `option`. */
  gain(row: Row, id: number, option: number): number {
    const { rowsWith, width } = this
    const sets = this.interactions.setsOf[id]
    const old = row[id]
    let gain = 0
    for (let at = 0; at < sets.length; at += width) {
      const base = baseIn(sets, at, width, row)
      if (base < 0) continue
      const won = base + option * sets[at + 1]
      const lost = base + old * sets[at + 1]
      if (option >= 0 && rowsWith[won] === 0) gain++
      if (old >= 0 && rowsWith[lost] === 1) gain--
    }
    this.steps += sets.length / width
    return gain
  }

  /** The first of `options` that wins the most, for a choice that `row` has yet to make. */
  bestOf(row: Row, id: number, options: readonly number[]): number {
    const { rowsWith, width } = this
    const sets = this.interactions.setsOf[id]
    const gains = options.map(() => 0)
    for (let at = 0; at < sets.length; at += width) {
      const base = baseIn(sets, at, width, row)
      for (let i = 0; base >= 0 && i < options.length; i++)
        if (rowsWith[base + options[i] * sets[at + 1]] === 0) gains[i]++
    }
    return options[gains.indexOf(Math.max(...gains))]
  }

  set(row: Row, id: number, option: number): void {
    const { rowsWith, width } = this
    const sets = this.interactions.setsOf[id]
    const old = row[id]
    if (old === option) return
    for (let at = 0; at < sets.length; at += width) {
      const base = baseIn(sets, at, width, row)
      if (base < 0) continue
      const won = base + option * sets[at + 1]
      const lost = base + old * sets[at + 1]
      if (option >= 0 && rowsWith[won]++ === 0) this.strike(won)
      if (old >= 0 && --rowsWith[lost] === 0) this.list(lost)
    }
    this.steps += sets.length / width
    row[id] = option
  }

  /** Makes `row` the same as `target`. A row joins the array from, and leaves it to, a row of no choices. */
  setAll(row: Row, target: Row): void {
    for (let id = 0; id < row.length; id++) this.set(row, id, target[id])
  }

  private strike(combination: number): void {
    const last = this.missingList[--this.missing]
    this.missingList[this.places[combination]] = last
    this.places[last] = this.places[combination]
  }

  private list(combination: number): void {
    this.places[combination] = this.missing
    this.missingList[this.missing++] = combination
  }
}

const WIDTH_OF_A_PAIR = 4

/** The number of a set's combination in `row`, but for the term of its own choice; -1 if another choice is unset. */
function baseIn(sets: Int32Array, at: number, width: number, row: Row): number {
  // Pairs are the usual case, and worth sparing the loop.
  if (width === WIDTH_OF_A_PAIR) {
    const option = row[sets[at + 2]]
    const placeValue = sets[at + 3]
    return option < 0 && placeValue > 0 ? -1 : sets[at] + option * placeValue
  }
  let base = sets[at]
  for (let other = at + 2; other < at + width; other += 2) {
    const option = row[sets[other]]
    if (option < 0 && sets[other + 1] > 0) return -1
    base += option * sets[other + 1]
  }
  return base
}
