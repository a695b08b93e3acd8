// A schema may be nested deeper than the call stack allows, so derivation keeps a stack of its own.
// Where a function would call another for a part, it yields that call's Work and is sent the result.

import type { Derived, Work } from './derived.js'

export function perform(root: Work): Derived {
  const stack = [root]
  for (let step = root.next(); ; ) {
    if (step.done) stack.pop()
    else stack.push(step.value)
    const top = stack.at(-1)
    if (!top && step.done) return step.value
    if (top) step = step.done ? top.next(step.value) : top.next()
  }
}

/** The result of each work, in turn. */
export function* all(works: readonly Work[]): Work<Derived[]> {
  const results: Derived[] = []
  for (const work of works) results.push(yield work)
  return results
}

/** Work that is done already. */
export function* ready(derived: Derived): Work {
  yield* all([])
  return derived
}
