import type { Part } from '../../core/choices/part.js'
import { isScannable, probeOf } from '../../core/choices/relaxed.js'
import { walk } from '../../core/iterate/scan.js'
import { once } from '../../core/memo.js'
import { Bits } from '../../core/numbers/bits.js'
import type { Random } from '../../core/numbers/random.js'
import { openAt } from '../../core/spaces/space.js'
import { arises, type Choice, type ChoiceTree, type Constrained, complete, type Row, UNSET } from './choice-tree.js'

const QUICK_TRIES = 24
const LONG_TRIES = 600
/** Tries past the quick ones, over all the combinations of one constraint. */
const LONG_TRIES_IN_ALL = 100_000

/** A filter, as a test on rows and a way to mend those that break it. */
export class Constraint {
  /** Calls of the filter, which are the costly steps. */
  probes = 0
  readonly isScannable: boolean
  private readonly choices: readonly Choice[]
  private readonly probe: ReturnType<typeof probeOf>
  private readonly examples: Row[] = []
  private readonly impossible = new Set<string>()
  private longTriesLeft = LONG_TRIES_IN_ALL
  private readonly allowed = once(() => {
    const indices = new Bits()
    walk(this.probe.probed, (cursor, index) => void (this.probe.allows(cursor) && indices.add(index)))
    return indices
  })

  constructor(
    private readonly scope: Constrained,
    private readonly tree: ChoiceTree,
    private readonly random: Random,
  ) {
    this.choices = tree.choices.slice(scope.from, scope.to)
    this.probe = probeOf(scope.part.space)
    this.isScannable = isScannable(scope.part.space)
  }

  /** Whether the value of a choice can matter to it. */
  concerns(id: number): boolean {
    return id >= this.scope.from && id < this.scope.to
  }

  arisesIn(row: Row): boolean {
    return arises(this.scope.parent, row)
  }

  allows(row: Row): boolean {
    if (!this.arisesIn(row)) return true
    this.probes++
    return this.probe.allows(openAt(this.probe.probed, this.tree.indexOf(this.scope.part, row)))
  }

  /** Changes `row` until it is allowed, keeping the choices made in `fixed`. Says whether that worked. */
  mend(row: Row, fixed: Row): boolean {
    if (!this.arisesIn(row)) return true
    const key = fixed.subarray(this.scope.from, this.scope.to).join()
    if (this.impossible.has(key)) return false
    const mended = this.search(row, fixed) ?? (this.isScannable ? this.lookUp(row, fixed) : undefined)
    if (!mended && this.isScannable) this.impossible.add(key)
    if (!mended) return false
    row.set(mended)
    this.examples.push(mended)
    return true
  }

  private search(row: Row, fixed: Row): Row | undefined {
    for (let tries = 0; tries < (this.isScannable ? QUICK_TRIES : LONG_TRIES); tries++) {
      if (tries >= QUICK_TRIES && --this.longTriesLeft < 0) break
      const candidate = row.slice()
      const guess = this.guess(row, tries)
      for (const choice of this.choices)
        candidate[choice.id] = fixed[choice.id] === UNSET ? guess(choice) : fixed[choice.id]
      if (this.allows(complete(this.choices, candidate, ({ size }) => this.random.below(size)))) return candidate
    }
    return undefined
  }

  /** Near the row first; then near rows that were allowed, and the extremes, which suit a rule such as "at most two". */
  private guess(row: Row, tries: number): (choice: Choice) => number {
    const { random, examples, choices } = this
    const example = examples[random.below(examples.length)] ?? row
    const starts = [({ id }: Choice) => example[id], () => 0, ({ size }: Choice) => size - 1, () => UNSET]
    const start = tries < QUICK_TRIES / 2 ? ({ id }: Choice) => row[id] : starts[tries % starts.length]
    const changes = tries < QUICK_TRIES / 2 ? tries : tries < QUICK_TRIES - starts.length ? 0 : random.below(4)
    return (choice) => (random.below(choices.length) < changes ? UNSET : start(choice))
  }

  private lookUp(row: Row, fixed: Row): Row | undefined {
    const allowed = this.allowed()
    const indices = this.indicesLike(this.scope.part, fixed).filter((index) => allowed.has(index))
    if (indices.length === 0) return undefined
    const found = row.slice().fill(UNSET, this.scope.from, this.scope.to)
    this.tree.assign(this.scope.part, BigInt(indices[this.random.below(indices.length)]), found)
    return found
  }

  /** Every index of a part that agrees with the choices made in `row`, ascending. */
  private indicesLike(part: Part, row: Row): number[] {
    const { role, children } = part
    const fixed = row[this.tree.idOf(part)] ?? UNSET
    if (role.kind === 'leaf') return fixed === UNSET ? Array.from({ length: Number(part.count) }, (_, i) => i) : [fixed]
    if (role.kind === 'sum') {
      return children.flatMap((member, option) => {
        const offset = Number(role.relaxed.offsets[option])
        return fixed === UNSET || fixed === option ? this.indicesLike(member, row).map((index) => offset + index) : []
      })
    }
    let indices = [0]
    for (const child of children) {
      const [highs, lows, base] = [indices, this.indicesLike(child, row), Number(child.count)]
      indices = []
      for (const high of highs) for (const low of lows) indices.push(high * base + low)
    }
    return indices
  }
}
