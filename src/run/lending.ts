// Runs the caller's functions on values that are lent to them, so that no case sees what another did.

import type { Loan, Originals } from '../core/spaces/originals.js'
import { isObject } from '../core/values/plain-data.js'
import { explainFailure } from './findings/explain.js'
import { andThen, type Input, type Trial } from './job.js'
import { Abort, attempt, Failure, type Verdict } from './verdict.js'

const lentBy = (loan: Pick<Loan, 'watch' | 'end'>, input: Input): Input => ({
  value(view) {
    if (view) return input.value(view)
    return input.valueInParts ? input.valueInParts(loan.watch) : loan.watch(input.value())
  },
})

function end(loan: Pick<Loan, 'watch' | 'end'>, keep: Parameters<Loan['end']>[0]): void {
  try {
    loan.end(keep)
  } catch (refusal) {
    throw new Abort(refusal)
  }
}

export function lendingTo(trial: Trial, originals: Originals): Trial {
  if (originals.isEmpty) return trial
  return (input) => {
    const loan = originals.lendInTurn()
    return andThen(
      attempt(() => trial(lentBy(loan, input))),
      (verdict) => {
        let kept = verdict
        end(loan, (asItIs) => {
          kept = keptVerdict(verdict, asItIs)
        })
        return kept
      },
    )
  }
}

/** What `compute` gives for a value, or resolves to, as that was before the value was put back. */
export function resultOnLoan(originals: Originals, input: Input, compute: (value: unknown) => unknown): unknown {
  if (originals.isEmpty) return compute(input.value())
  const loan = originals.lendInTurn()
  return andThen(compute(lentBy(loan, input).value()), (result) => {
    let kept = result
    end(loan, (asItIs) => {
      kept = asItIs(result)
    })
    return kept
  })
}

/** A failure is reported long after its case. The diff of an assertion must still show what the case saw. */
function keptVerdict(verdict: Verdict, asItIs: (result: unknown) => unknown): Verdict {
  if (!verdict) return undefined
  const { how, cause } = verdict
  if (how !== 'threw') {
    const lines = explainFailure(verdict)
    return new Failure(how, asItIs(cause), () => lines)
  }
  for (const key of ['actual', 'expected'])
    if (isObject(cause) && key in cause) Reflect.set(cause, key, asItIs(Reflect.get(cause, key)))
  return verdict
}
