// What reruns make of one way of failing: first a smallest value, and then its cause.

import { unlessThrown } from '../../core/errors/errors.js'
import type { Space } from '../../core/spaces/space.js'
import type { Input, Job } from '../job.js'
import type { Verdict } from '../verdict.js'
import { type Failure, failsIn, wayOf } from '../verdict.js'
import { Drafts, type Included } from './drafts.js'
import type { Cause } from './neighbourhood.js'
import { Neighbourhood } from './neighbourhood.js'
import type { Ran, RerunLog } from './rerun-log.js'
import { OUT_OF_RERUNS } from './rerun-log.js'
import type { Approach } from './reruns.js'
import { Reruns } from './reruns.js'
import { Shrinker } from './shrinker.js'

export interface Isolated {
  readonly smallest?: { readonly input: Input; readonly failure: Failure; readonly isShrunk: boolean }
  readonly cause?: Cause
  /** Where the cause was found, and how many reruns there had been by then. */
  readonly search?: { readonly neighbourhood: Neighbourhood; readonly rerunsSeen: number }
  readonly ranOutOfReruns?: boolean
  /** For rows of `explore`. */
  readonly included?: readonly Included[]
}

/** The failing value, by its index in the relaxed space, and the values that the check saw end otherwise. */
interface Start {
  locate(): bigint
  readonly failure: Failure
  others(): Iterable<Ran>
}

export function* isolate(reruns: Reruns, { locate, failure, others }: Start, wantsCause: boolean): Job<Isolated> {
  let shrinker: Shrinker | undefined
  let isShrunk = false
  let found: Isolated = {}
  try {
    const index = locate()
    reruns.remember(index, failure)
    shrinker = new Shrinker(reruns, index, failure)
    yield* shrinker.shrink()
    isShrunk = true
    if (wantsCause) {
      const neighbourhood = new Neighbourhood(reruns, shrinker.index, wayOf(failure), others)
      found = { cause: yield* neighbourhood.findCause(), search: { neighbourhood, rerunsSeen: reruns.log.length } }
    }
  } catch (error) {
    // Whatever goes wrong while a failure is explained, as when a mapper throws, must not take its place.
    found = { ranOutOfReruns: error === OUT_OF_RERUNS }
  }
  const smallest = shrinker && { input: reruns.inputAt(shrinker.index), failure: shrinker.failure, isShrunk }
  return { ...found, smallest }
}

/** `isolate` for a space with rows of `explore` in it. */
export function* isolateDraft(space: Space, log: RerunLog, start: Start): Job<Isolated> {
  try {
    return yield* shrinkAndIsolate(space, log, start)
  } catch {
    // The failure is then reported as it was run.
    return {}
  }
}

function* shrinkAndIsolate(space: Space, log: RerunLog, start: Start): Job<Isolated> {
  const failsAlike = (verdict: Verdict): verdict is Failure => failsIn(wayOf(start.failure), verdict)
  const drafts = new Drafts(space, start.locate())
  let { failure } = start
  const isShrunk = yield* drafts.shrink(log, (verdict) => {
    if (failsAlike(verdict)) failure = verdict
    return failsAlike(verdict)
  })
  const { included } = drafts
  const shrunk = { input: drafts.input, failure, isShrunk }
  if (!isShrunk) return { smallest: shrunk, ranOutOfReruns: true, included }

  yield* drafts.findEnds(log, failsAlike)
  const around = unlessThrown(() => drafts.surroundings())
  if (!around) return { smallest: shrunk, included }

  // The counterexample is as plain as it can be, so a row comes near it by shrinking too.
  const approach: Approach = (index, isNear) =>
    new Drafts(space, index).shrink(log, (verdict) => !failsAlike(verdict), isNear)
  const reruns = new Reruns(around.space, log, { approach })
  const found = yield* isolate(reruns, { ...start, locate: () => around.index, failure }, true)
  return { ...found, smallest: found.smallest?.isShrunk ? found.smallest : shrunk, included }
}

/** The reruns for a later way of failing may have passed a value that the cause of an earlier one takes in. */
export function heedingLaterReruns({ search }: Isolated, log: RerunLog): Isolated {
  if (!search || search.rerunsSeen === log.length) return {}
  const cause = unlessThrown(() => search.neighbourhood.causeSoFar())
  return { cause, ranOutOfReruns: !cause }
}
