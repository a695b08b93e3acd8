// vitest files a test's snapshots by count. In `testAll`, a case that ends before it has taken its own would leave its
// number to the next case, whose snapshot is then compared with, or written over, that of another value.

import { expect, type TestContext } from 'vitest'
import { ExhaustError } from '../../core/errors/errors.js'
import { known } from './internals.js'

interface Match {
  readonly pass: boolean
}

interface SnapshotState {
  match(snapshot: { testId: string; testName: string; isInline?: boolean; rawSnapshot?: unknown }): Match
  markSnapshotsAsCheckedForTest(name: string): void
  _updateSnapshot: string
  readonly _initialData: Readonly<Record<string, string>>
}

const snapshots = (): SnapshotState =>
  known(
    'its snapshots',
    Reflect.get(expect.getState(), 'snapshotState'),
    'match',
    'markSnapshotsAsCheckedForTest',
    '_updateSnapshot',
    '_initialData',
  )

/** `all` under `-u`, `none` in CI, and otherwise `new`. */
export const snapshotUpdateMode = (): string => snapshots()._updateSnapshot

/** Keeps the stored snapshots of a test or suite from counting as obsolete. */
export function keepSnapshotsOf(task: { readonly name: string; readonly suite?: object }): void {
  const names: string[] = []
  for (let at: typeof task | undefined = task; at; at = at.suite as typeof task | undefined) names.unshift(at.name)
  snapshots().markSnapshotsAsCheckedForTest(names.join(' > '))
}

/** Hands `around` each snapshot that a test files by name and count, with the way to compare it. Gives the way to stop. */
export function watchSnapshots(context: TestContext, around: (name: string, match: () => Match) => Match): () => void {
  const state = snapshots()
  const { match } = state
  let watching = true
  state.match = (snapshot) => {
    const isFiled = watching && snapshot.testId === context.task.id && !snapshot.isInline && !snapshot.rawSnapshot
    return isFiled ? around(snapshot.testName, () => match.call(state, snapshot)) : match.call(state, snapshot)
  }
  return () => {
    watching = false
  }
}

/** What is known of the sweep that takes the snapshots. */
interface Cases {
  readonly ran: number
  /** A case has failed or skipped, and so may have left snapshots out. */
  readonly hasEndedEarly: boolean
  refuse(refusal: Error): never
}

const BY_COUNT = 'vitest files the snapshots of testAll by count'
const ADVICE = 'Use testEach, or give each case a hint of its own, as in toMatchSnapshot(JSON.stringify(value)).'

export class CountedSnapshots {
  /** For each name: the last case that took one, and how many had been taken before it and with it. */
  private readonly taken = new Map<string, { readonly byCase: number; readonly before: number; count: number }>()
  private readonly storedCounts = new Map<string, number>()
  readonly close: () => void

  /** `total` is the number of cases, unless only a part of them is run. */
  constructor(
    private readonly context: TestContext,
    private readonly cases: Cases,
    private readonly total: number | 'a part',
  ) {
    if (total === 'a part') keepSnapshotsOf(context.task)
    this.close = watchSnapshots(context, (name, match) => this.take(name, match))
  }

  get isEmpty(): boolean {
    return this.taken.size === 0
  }

  private take(name: string, match: () => Match): Match {
    const { cases, total } = this
    const last = this.taken.get(name)
    const own =
      last?.byCase === cases.ran ? last : { byCase: cases.ran, before: last?.count ?? 0, count: last?.count ?? 0 }
    own.count++
    this.taken.set(name, own)
    // A hint that no other case gives is a key of its own.
    const isCounted = name.endsWith(this.context.task.name) || own.before > 0
    if (isCounted && total === 'a part')
      cases.refuse(
        new ExhaustError(
          'INVALID',
          `${BY_COUNT}, so a shard, a replay or a lazy run would meet those of other values. ${ADVICE}`,
        ),
      )
    if (!cases.hasEndedEarly || total === 'a part') return match()

    const stored = this.storedUnder(name)
    const isInStep = stored > 0 && stored % total === 0 && own.before === ((cases.ran - 1) * stored) / total
    if (isInStep || (!isCounted && stored < 2)) return match()
    const result = withoutWriting(match)
    if (result.pass) return result
    const problem = `${BY_COUNT}, and a case has failed or skipped, so it is not known which of them belong to the later cases.`
    return cases.refuse(new ExhaustError('INVALID', `${problem} ${ADVICE}`))
  }

  private storedUnder(name: string): number {
    const stored = snapshots()._initialData
    let count = this.storedCounts.get(name) ?? 0
    while (`${name} ${count + 1}` in stored) count++
    this.storedCounts.set(name, count)
    return count
  }
}

function withoutWriting(match: () => Match): Match {
  const state = snapshots()
  const mode = state._updateSnapshot
  state._updateSnapshot = 'none'
  try {
    return match()
  } finally {
    state._updateSnapshot = mode
  }
}
