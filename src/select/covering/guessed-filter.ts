import { Filters } from '../../core/choices/filters.js'
import type { Part } from '../../core/choices/part.js'
import { isScannable, probeOf } from '../../core/choices/relaxed.js'
import { solve } from '../../core/choices/solver.js'
import { walk } from '../../core/iterate/scan.js'
import { once } from '../../core/memo.js'
import type { Random } from '../../core/numbers/random.js'
import { openAt } from '../../core/spaces/space.js'
import type { Restriction } from '../../core/spaces/structure.js'
import { arises, type Choice, type ChoiceTree, type Constrained, complete, type Row, UNSET } from './choice-tree.js'
import type { Constraint } from './greedy.js'

const QUICK_GUESSES = 24
const LONG_GUESSES = 600
/** Tries past the quick ones, over all the combinations of one constraint. */
const LONG_TRIES_IN_ALL = 100_000

/** Changes to a row in the first tries; after those, tries start from other rows. */
const TRIES_NEAR_THE_ROW = QUICK_GUESSES / 2
const MOST_CHANGES = 3
const STEPS_A_PROBE = 60
const TRIES_TO_PROVE = 200
const MOST_STEPS_IN_VAIN = 1e9

/**
 * Mends rows by guessing, and by a scan where the filtered part is small enough. Stored rows depend on every draw that
 * it makes, so it stays as it is. Where it misses a combination, `WatchedFilters` takes over.
 */
export class GuessedFilter implements Constraint {
  steps = 0
  private readonly filters = new Filters()
  private readonly isScannable: boolean
  private readonly choices: readonly Choice[]
  private readonly probe: ReturnType<typeof probeOf>
  private readonly chain: ReturnType<typeof chainAt>
  private readonly examples: Row[] = []
  private readonly impossible = new Set<string>()
  /** The steps of the guesses that found no row and proved nothing. */
  private stepsInVain = 0
  private longTriesLeft = LONG_TRIES_IN_ALL
  private readonly allowed = once(() => {
    const isAllowed = new Uint8Array(Number(this.scope.part.count))
    walk(this.probe.probed, (cursor, index) => {
      isAllowed[index] = Number(this.probe.allows(cursor))
    })
    return isAllowed
  })

  constructor(
    private readonly scope: Constrained,
    private readonly tree: ChoiceTree,
    private readonly random: Random,
  ) {
    this.choices = tree.choices.slice(scope.from, scope.to)
    this.chain = chainAt(scope.part)
    this.probe = probeOf(scope.part.space)
    this.isScannable = isScannable(scope.part.space)
  }

  /** Whether guessing has cost so much for nothing that it should end. */
  get isLost(): boolean {
    return this.stepsInVain > MOST_STEPS_IN_VAIN
  }

  concerns(id: number): boolean {
    return id >= this.scope.from && id < this.scope.to
  }

  arisesIn(row: Row): boolean {
    return arises(this.scope.parent, row)
  }

  allows(row: Row): boolean {
    if (!this.arisesIn(row)) return true
    this.steps += STEPS_A_PROBE * row.length
    const { part } = this.scope
    // Filters with none below them can be asked without the way round by an index.
    const { keeps, inner } = this.chain
    if (!inner.isConstrained) {
      const value = inner.valueIn((choice) => row[this.tree.idOf(choice)])
      return keeps.every((keep) => keep(value))
    }
    return this.probe.allows(openAt(this.probe.probed, this.tree.indexOf(part, row)))
  }

  mend(row: Row, fixed: Row): boolean {
    if (!this.arisesIn(row)) return true
    const key = this.keyOf(fixed)
    if (this.impossible.has(key)) return false
    const stepsBefore = this.steps
    const mended = this.search(row, fixed) ?? (this.isScannable ? this.lookUp(row, fixed) : undefined)
    if (!mended && this.isScannable) this.impossible.add(key)
    if (!mended && !this.isScannable) this.stepsInVain += this.steps - stepsBefore
    if (!mended) return false
    row.set(mended)
    this.examples.push(mended)
    return true
  }

  /** Whether it has been proved that no allowed row has these choices. */
  rulesOut(fixed: Row): boolean {
    return this.arisesIn(fixed) && this.impossible.has(this.keyOf(fixed))
  }

  private keyOf(fixed: Row): string {
    return fixed.subarray(this.scope.from, this.scope.to).join()
  }

  private search(row: Row, fixed: Row): Row | undefined {
    for (let tries = 0; tries < (this.isScannable ? QUICK_GUESSES : LONG_GUESSES); tries++) {
      if (tries >= QUICK_GUESSES && --this.longTriesLeft < 0) break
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
    const isNearRow = tries < TRIES_NEAR_THE_ROW
    const start = isNearRow ? ({ id }: Choice) => row[id] : starts[tries % starts.length]
    // Each start is tried as it is, before it is tried with changes.
    const isFirstRound = tries < QUICK_GUESSES - starts.length
    let changes = 0
    if (isNearRow) changes = tries
    else if (!isFirstRound) changes = random.below(MOST_CHANGES + 1)
    return (choice) => (random.below(choices.length) < changes ? UNSET : start(choice))
  }

  private lookUp(row: Row, fixed: Row): Row | undefined {
    // A proof from what the filter reads spares the scan.
    if (solve(this.filters, this.scope.part, this.tree.fixedBy(fixed), () => 0, TRIES_TO_PROVE) === 'impossible')
      return undefined
    const allowed = this.allowed()
    const indices = this.indicesLike(this.scope.part, fixed)
    let count = 0
    for (let i = 0; i < indices.length; i++) if (allowed[indices[i]] === 1) indices[count++] = indices[i]
    if (count === 0) return undefined
    const found = row.slice().fill(UNSET, this.scope.from, this.scope.to)
    this.tree.assign(this.scope.part, BigInt(indices[this.random.below(count)]), found)
    return found
  }

  /** Every index of a part that agrees with the choices made in `row`, ascending. */
  private indicesLike(part: Part, row: Row): Int32Array {
    const { role, children } = part
    const fixed = row[this.tree.idOf(part)] ?? UNSET
    if (role.kind === 'leaf')
      return fixed === UNSET ? new Int32Array(part.options).map((_, i) => i) : Int32Array.of(fixed)
    if (role.kind === 'sum') {
      const inMember = (member: Part, option: number): number[] =>
        Array.from(this.indicesLike(member, row), (index) => Number(role.relaxed.offsets[option]) + index)
      return Int32Array.from(
        children.flatMap((member, option) => (fixed === UNSET || fixed === option ? inMember(member, option) : [])),
      )
    }
    return children.reduce(
      (highs: Int32Array, child) => digitsAfter(highs, this.indicesLike(child, row), Number(child.count)),
      Int32Array.of(0),
    )
  }
}

/** The filters that stand straight on each other at a part, innermost first, and the part below them. */
function chainAt(part: Part): { keeps: Restriction['keep'][]; inner: Part } {
  const keeps: Restriction['keep'][] = []
  let inner = part
  for (; inner.role.kind === 'restriction'; inner = inner.child()) keeps.unshift(inner.role.keep)
  return { keeps, inner }
}

function digitsAfter(highs: Int32Array, lows: Int32Array, base: number): Int32Array {
  const indices = new Int32Array(highs.length * lows.length)
  for (let h = 0, at = 0; h < highs.length; h++)
    for (let l = 0; l < lows.length; l++) indices[at++] = highs[h] * base + lows[l]
  return indices
}
