import { unlessThrown } from '../../core/errors/errors.js'
import { memoize, once } from '../../core/memo.js'
import type { Originals } from '../../core/spaces/originals.js'
import { Provenance } from '../../core/spaces/provenance.js'
import type { Space } from '../../core/spaces/space.js'
import { THOROUGH, UNDESCRIBED } from '../../report/rules/failure-rules.js'
import { CheckError, type Finding } from '../check-error.js'
import type { Job, Trial } from '../job.js'
import type { Sightings } from '../must-see.js'
import { claimOf, type Diagnosis, diagnose, type Results } from './diagnosis.js'
import { valueToShow } from './explain.js'
import { messageOf } from './message.js'
import { partialListsIn } from './partial-lists.js'

/** What is being checked. */
export interface Subject {
  readonly space: Space
  readonly trial: Trial
  readonly originals: Originals
  readonly sightings?: Sightings
  /** Told when the values have been run, and only reruns are to come. */
  onSwept?(): void
  /** Told how many branches a guided check that passed has taken. */
  onBranches?(reached: number, all: number): void
}

/** The error for results in which something failed, after up to `reruns` more runs of the property. */
export function* report({ space, trial }: Subject, found: Results, reruns: number): Job<CheckError> {
  const { describe } = found
  const results: Results = {
    ...found,
    describe: describe && ((effort, way) => unlessThrown(() => describe(effort, way)) ?? UNDESCRIBED),
  }
  const claim = claimOf(space, results)
  const diagnoses = yield* diagnose(space, trial, results, reruns)
  const isTrusted = claim !== Provenance.unknown

  const rulesOf = memoize(({ evidence, swept, isUnsteady }: Diagnosis) => {
    if (!isTrusted || isUnsteady) return undefined
    return (swept && swept.gap !== 'too much work' ? swept : results.describe?.(THOROUGH, evidence))?.data()
  })
  const allRules = once(() => {
    if (diagnoses.length === 1) return rulesOf(diagnoses[0])
    return isTrusted && !diagnoses.some(({ isUnsteady }) => isUnsteady)
      ? results.describe?.(THOROUGH).data()
      : undefined
  })
  const findingOf = (diagnosis: Diagnosis): Finding => {
    const { evidence, swept, cause, smallest } = diagnosis
    const { input, failure } =
      smallest && isTrusted && !swept ? smallest : { input: evidence.first, failure: evidence.failure }
    return {
      counterexample: valueToShow(input),
      cause: failure.cause,
      get rules() {
        if (swept) return rulesOf(diagnosis)
        return isTrusted ? cause?.description.data() : undefined
      },
      get exact() {
        const isProved = claim === Provenance.whole && swept !== undefined && rulesOf(diagnosis) !== undefined
        return isProved && partialListsIn(space, swept).length === 0
      },
    }
  }

  const [first] = results.ways
  const failed = Number(results.ways.reduce((sum, way) => sum + way.failed, 0n))
  return new CheckError(messageOf({ space, results, claim }, diagnoses), {
    counterexample: valueToShow(first.first),
    index: first.index ?? -1n,
    failed,
    checked: Number(results.checked ?? failed),
    cause: first.failure.cause,
    findings: diagnoses.map(findingOf),
    get rules() {
      return allRules()
    },
  })
}
