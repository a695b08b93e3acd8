import { beforeEach, describe, type TestContext } from 'vitest'
import { badArgument, requireFlag, requireFunction } from '../../core/errors/arguments.js'
import { limits } from '../../core/errors/limits.js'
import type { Source, TypeOf } from '../../core/exhaust.js'
import { untyped } from '../../core/instance.js'
import { walk } from '../../core/iterate/scan.js'
import { memoize } from '../../core/memo.js'
import { lookalikesIn } from '../../core/spaces/lookalikes.js'
import { Originals } from '../../core/spaces/originals.js'
import { slice } from '../../core/spaces/slice.js'
import { type Cursor, openPlain, type Space } from '../../core/spaces/space.js'
import { oneLine, show } from '../../core/values/show.js'
import { spaceOfSource } from '../../derive/exhaust.js'
import { numbered, titleOf } from '../../report/titles.js'
import type { Input } from '../job.js'
import { planOf } from '../plan.js'
import { callerOf } from '../stack.js'
import { runCase } from './case.js'
import { withLookalikes } from './lookalike-cases.js'
import {
  type CaseOptions,
  currentShard,
  type Declare,
  defined,
  register,
  requireTestOptions,
  type SweepOptions,
} from './options.js'
import { keepSnapshotsOf } from './snapshots.js'

/**
 * The options of `testEach`.
 * @example
 * testEach(uint8, { label: (n) => `byte ${n}`, perCase: (n) => ({ fails: n === 0 }) } satisfies TestEachOptions<number>)
 */
export interface TestEachOptions<T, Fixtures = object> extends SweepOptions<Fixtures> {
  /** The title of a case. */
  readonly label?: (value: T) => string
  /** Options for one case, over those for all. */
  readonly perCase?: (value: T) => CaseOptions | undefined
}

/** A shard numbers its equal titles after those of earlier shards, as long as those are no more than this. */
const MAX_TITLES_BEFORE = 1_000_000n

/**
 * A suite with one test for each value. The result can be kept, and applied to many tests.
 * @example
 * testEach({ retries: [0, 3], cached: t.boolean })('connects', ({ retries }) => retries >= 0)
 */
export function testEach<const S extends Source, Fixtures = object>(
  source: S,
  options: TestEachOptions<TypeOf<S>, Fixtures> = {},
): Declare<TypeOf<S>, Fixtures> {
  requireTestOptions('testEach', options)
  const { label, perCase, bail, limit, ...shared } = options
  requireFlag('The bail option of testEach', bail)
  if ('mustSee' in options) throw badArgument('The options of testEach', 'without mustSee', options, 'Use testAll.')
  for (const [name, callback] of Object.entries({ label, perCase }))
    if (callback !== undefined) requireFunction(`The ${name} option of testEach`, callback)
  const space = spaceOfSource(source)
  const originals = new Originals(space)
  const cases = casesOf(space, { bail, limit }, label && untyped(label))

  const lookalikesOf = lookalikesIn(space)
  const isSharded = currentShard() !== undefined

  return function declare(name, body) {
    requireFunction('The body of testEach', body)
    const site = callerOf(declare)
    const call = (cursor: Cursor, context: TestContext & Fixtures): unknown => {
      const run = untyped((value: TypeOf<S>) => body(value, context))
      const lookalikes = lookalikesOf?.(cursor) ?? []
      const trial = (input: Input): unknown => run(lentToTest(input.value(), originals, context))
      return lookalikes.length > 0 ? withLookalikes(trial, cursor, lookalikes, context) : trial(cursor)
    }
    describe(name, bail ? IN_ORDER : {}, () => {
      if (bail) skipAfterFailure()
      if (cases.length === 0) register(EMPTY_SHARD, { test: shared.test, skip: EMPTY_SHARD }, undefined, () => {})
      // The cases of other shards are not declared here, yet their snapshots are in use.
      if (isSharded) beforeEach(({ task }) => keepSnapshotsOnce(task.suite ?? task))
      for (const { title, cursor, input } of cases) {
        const own = perCase && defined(untyped(perCase)(cursor.value()) ?? {})
        register<Fixtures>(title, { ...shared, ...own, ...(bail && IN_ORDER) }, body, (context) =>
          runCase(context, () => call(cursor, context), input, site),
        )
      }
    })
  }
}

/** The value is put back last of all, when vitest has taken the diff of a failure. */
function lentToTest(value: unknown, originals: Originals, context: TestContext): unknown {
  if (originals.isEmpty) return value
  const loan = originals.lend()
  loan.watch(value)
  if (originals.isBeyondLoans && !context.task.concurrent) context.onTestFinished(originals.watchListed())
  context.onTestFinished(() => loan.end())
  return value
}

interface Case {
  readonly title: string
  readonly cursor: Cursor
  /** The value as it was before any test could change it. */
  readonly input: string
}

const EMPTY_SHARD = 'no values in this shard'

const keepSnapshotsOnce = memoize(keepSnapshotsOf)

const IN_ORDER = { concurrent: false, sequential: true, shuffle: false }

function casesOf(
  space: Space,
  options: Pick<SweepOptions<object>, 'bail' | 'limit'>,
  label?: (value: unknown) => string,
): Case[] {
  const advice = 'Raise it with the option { limit }, run them as one test with testAll, or take fewer with covering().'
  const { from, total } = planOf('testEach', space, options, {
    defaultLimit: limits.tests,
    shard: currentShard(),
    advice,
  })
  const before = total > 0 && from <= MAX_TITLES_BEFORE ? from : 0n
  const titleAt = (cursor: Cursor): string => {
    const title = label ? label(cursor.value()) : titleOf(cursor.value('labels'))
    if (typeof title !== 'string') throw badArgument('The result of label', 'a string', title)
    return oneLine(title)
  }

  const titles: string[] = []
  const cursors: Cursor[] = []
  const collect = (cursor: Cursor, position: number): void => {
    titles.push(titleAt(cursor))
    if (position >= before) cursors.push(cursor.clone())
  }
  walk(slice(space, from - before, from + BigInt(total)), collect, openPlain)
  return numbered(titles)
    .slice(Number(before))
    .map((title, i) => ({ title, cursor: cursors[i], input: show(cursors[i].value('labels')) }))
}

/** A hook, so that it also sees a case that failed in a fixture or ran out of time, and waits for retries. */
function skipAfterFailure(): void {
  let previous: TestContext['task'] | undefined
  beforeEach(({ task, skip }) => {
    if (previous && previous !== task && previous.result?.state === 'fail') skip(`bail: ${previous.name} failed`)
    previous = task
  })
}
