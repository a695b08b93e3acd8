// The runs of a lazy check as rows for the minimizer. Only the runs that failed were kept, but their forks say where
// the others went: an option that no kept run took, and no filter ruled out, leads to passes alone.
//
//   a ┬ false                 passes
//     └ true ─ b ┬ false      passes
//                └ true       the kept run

import type { Part } from '../../core/choices/part.js'
import { counted, overLimit } from '../../core/errors/limits.js'
import { memoize } from '../../core/memo.js'
import type { Fork, Turn } from '../../lazy/explorer.js'
import { ABSENT_CODE, type Column } from './columns.js'
import { type Projection, Projections } from './projection.js'
import { type Cube, overlap, type Rows, type Visitor } from './rows.js'

/** One option at one fork. */
interface Branch {
  readonly parent: Branch | undefined
  /** The columns that it narrows, with all that is known of them from the root on. */
  readonly conditions: Projection
  readonly children: Branch[]
  /** For a branch with no children: the position of its run, or NOT_KEPT. */
  row: number
}

const NOT_KEPT = 2 ** 31

export class RunRows implements Rows {
  readonly columns: readonly Column[]
  readonly occurring: readonly (readonly number[])[]
  private readonly root: Branch = { parent: undefined, conditions: new Map(), children: [], row: NOT_KEPT }
  private readonly leaves: Branch[]
  private readonly projections: Projections
  private current = this.root
  private steps = 0

  /** `runs` has the last turn of each. There may be up to `maxListed` branches, and as many values written out. */
  constructor(root: Part, runs: readonly (Turn | undefined)[], maxListed: number) {
    const forks = new Set<Fork>()
    for (const last of runs)
      for (let turn = last; turn && !forks.has(turn.fork); turn = turn.fork.before) forks.add(turn.fork)
    const branches = [...forks].reduce((count, { choice }) => count + choice.options, 0)
    if (branches > maxListed)
      throw overLimit(`The runs take ${counted(branches, 'turn')}`, maxListed, 'Raise it with the option { limit }.')

    this.projections = new Projections(
      root,
      Array.from(forks, ({ choice }) => choice),
      maxListed,
    )
    const whole = this.projections.of(root)
    const { all } = this.projections.root
    this.occurring = all.map(({ id }) => [...(whole.get(id) ?? [ABSENT_CODE])].sort((a, b) => a - b))
    this.columns = all.filter((column) => column.isInformative(this.occurring[column.id]))
    this.leaves = runs.map((last, row) => Object.assign(this.branchAt(last), { row }))
  }

  cubeOf(index: number): Cube {
    const cube: Cube = this.occurring.map(() => undefined)
    for (let at: Branch | undefined = this.leaves[index]; at; at = at.parent)
      for (const [id, codes] of at.conditions) cube[id] ??= codes
    return cube
  }

  visit(cube: Cube, each: Visitor): boolean {
    const pending = [this.root]
    for (let branch = pending.pop(); branch; branch = pending.pop()) {
      this.steps += STEPS_A_BRANCH
      if (!meets(branch.conditions, cube)) continue
      this.current = branch
      if (branch.children.length === 0 && each(branch.row)) return true
      for (const child of branch.children) pending.push(child)
    }
    return false
  }

  codesAt(id: number): Iterable<number> {
    return knownAt(this.current, id) ?? this.occurring[id]
  }

  liesWithin(cube: Cube): boolean {
    return this.columns.every(({ id }) => !cube[id] || [...this.codesAt(id)].every((code) => cube[id]?.has(code)))
  }

  isHeldBy(others: readonly Cube[], cube: Cube): boolean {
    const part = cube.map((codes, id) => new Set([...this.codesAt(id)].filter((code) => codes?.has(code) !== false)))
    return this.isCovered(part, others)
  }

  takeSteps(): number {
    const { steps } = this
    this.steps = 0
    return steps
  }

  /** Takes the first cube that meets `part` out of it, column by column, and asks the same of each piece that is left. */
  private isCovered(part: readonly ReadonlySet<number>[], cubes: readonly Cube[]): boolean {
    const [first, ...others] = cubes.filter((cube) => cube.every((codes, id) => overlap(codes, part[id])))
    this.steps += cubes.length * part.length
    if (!first || this.steps > MAX_STEPS_A_COVER) return false
    const rest = [...part]
    return first.every((codes, id) => {
      const outside = [...rest[id]].filter((code) => codes?.has(code) === false)
      if (outside.length > 0 && !this.isCovered(rest.with(id, new Set(outside)), others)) return false
      if (outside.length > 0) rest[id] = new Set([...rest[id]].filter((code) => codes?.has(code)))
      return true
    })
  }

  private branchAt(last: Turn | undefined): Branch {
    const unmade: Turn[] = []
    let turn = last
    for (; turn && !this.branchesAt.has(turn.fork); turn = turn.fork.before) unmade.push(turn)
    let branch = (turn && this.branchesAt.get(turn.fork)?.[turn.option]) ?? this.root
    for (const { fork, option } of unmade.reverse()) branch = this.grow(branch, fork)[option]
    return branch
  }

  private readonly branchesAt = new Map<Fork, Branch[]>()

  private grow(parent: Branch, fork: Fork): Branch[] {
    const branches: Branch[] = []
    for (let option = 0; option < fork.choice.options; option++) {
      if (fork.ruledOut?.has(option)) continue
      branches[option] = { parent, conditions: this.narrowed(parent, fork.choice, option), children: [], row: NOT_KEPT }
      parent.children.push(branches[option])
    }
    this.branchesAt.set(fork, branches)
    return branches
  }

  private readonly conditionsAt = memoize((_: Part): Projection[] => [])

  private narrowed(parent: Branch, choice: Part, option: number): Projection {
    this.conditionsAt(choice)[option] ??= this.projections.conditionsOf(choice, option)
    const own = this.conditionsAt(choice)[option]
    // Only the choices inside one cell, as in `both(a, b)`, narrow a column side by side.
    if (this.projections.hasColumn(choice)) return own
    return new Map(
      Array.from(own, ([id, codes]) => [
        id,
        new Set([...codes].filter((code) => knownAt(parent, id)?.has(code) !== false)),
      ]),
    )
  }
}

const STEPS_A_BRANCH = 2

/** Past this, a rule is kept though it might be redundant. */
const MAX_STEPS_A_COVER = 1e7

function knownAt(branch: Branch, id: number): ReadonlySet<number> | undefined {
  let at: Branch | undefined = branch
  while (at && !at.conditions.has(id)) at = at.parent
  return at?.conditions.get(id)
}

function meets(conditions: Projection, cube: Cube): boolean {
  for (const [id, codes] of conditions) if (!overlap(codes, cube[id])) return false
  return true
}
