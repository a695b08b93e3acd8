import { memoize, once } from '../../core/memo.js'
import type { Originals } from '../../core/spaces/originals.js'
import type { Space } from '../../core/spaces/space.js'
import { THOROUGH } from '../../report/rules/failure-rules.js'
import { CheckError, type Finding } from '../check-error.js'
import type { Job, Trial } from '../job.js'
import { type Diagnosis, diagnose, type Results } from './diagnosis.js'
import { messageOf } from './message.js'

/** What is being checked. */
export interface Subject {
  readonly space: Space
  readonly trial: Trial
  readonly originals: Originals
}

/** The error for results in which something failed, after up to `reruns` more runs of the property. */
export function* report({ space, trial, originals }: Subject, results: Results, reruns: number): Job<CheckError> {
  // Once an object of the caller's has changed, neither rules nor reruns say anything about the values.
  const hasLeaked = (): boolean => originals.changes().length > 0
  const diagnoses: Diagnosis[] = hasLeaked()
    ? results.ways.map((evidence) => ({ evidence }))
    : yield* diagnose(space, trial, results, reruns)
  const isTrusted = !hasLeaked()

  const rulesOf = memoize(({ evidence, exact, isUnsteady }: Diagnosis) => {
    if (!isTrusted || isUnsteady) return undefined
    return (exact && exact.gap !== 'too much work' ? exact : results.describe?.(THOROUGH, evidence))?.data()
  })
  const allRules = once(() => {
    if (diagnoses.length === 1) return rulesOf(diagnoses[0])
    return isTrusted && !diagnoses.some(({ isUnsteady }) => isUnsteady)
      ? results.describe?.(THOROUGH).data()
      : undefined
  })
  const findingOf = (diagnosis: Diagnosis): Finding => {
    const { evidence, exact, cause, smallest } = diagnosis
    const { input, failure } =
      smallest && isTrusted && !exact ? smallest : { input: evidence.first, failure: evidence.failure }
    return {
      counterexample: originals.restore(input.value()),
      cause: failure.cause,
      get rules() {
        if (exact) return rulesOf(diagnosis)
        return isTrusted ? cause?.description.data() : undefined
      },
      get exact() {
        return exact !== undefined && rulesOf(diagnosis) !== undefined
      },
    }
  }

  const [first] = results.ways
  const failed = Number(results.ways.reduce((sum, way) => sum + way.failed, 0n))
  return new CheckError(messageOf({ space, results, originals }, diagnoses), {
    counterexample: originals.restore(first.first.value()),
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
