import type { Exhaust, LimitOption } from '../core/exhaust.js'
import { make } from '../core/make.js'
import { limitFrom, requireFunction } from '../core/refusals/arguments.js'
import { changedBetweenPasses, ExhaustError } from '../core/refusals/errors.js'
import { limits } from '../core/refusals/limits.js'
import { isPromise } from '../core/values/plain-data.js'
import { type Chooser, chooser } from './chooser.js'
import { type Route, Trail } from './trail.js'

/** Thrown through the body to leave a path that has nothing to choose from. */
const DEAD_END = Symbol('dead end')

/**
 * What `body` returns on each path through its choices. A path that picks from nothing is dropped.
 * `limit` is the most choices on one path, 5,000 by default.
 * @example
 * const pairs = generate((g) => {
 *   const n = g.upTo(1)
 *   return [n, g.upTo(n)]
 * })
 * pairs.toArray() // [[0, 0], [1, 0], [1, 1]]
 */
export function generate<T>(body: (g: Chooser) => T, options: LimitOption = {}): Exhaust<T> {
  requireFunction('generate(body)', body)
  const limit = limitFrom('generate', options, limits.choicesOnPath)
  return make({
    *factories() {
      let plan: Route | undefined
      do {
        const trail = new Trail(plan, limit)
        const result = run(body, trail)
        plan = trail.finish()
        if (result) yield trail.path
      } while (plan)
    },
    fromFactory(path) {
      const trail = new Trail(path, limit)
      const result = run(body, trail)
      trail.finish()
      if (!result || trail.path !== path) throw changedBetweenPasses()
      return result.value
    },
  })
}

function run<T>(body: (g: Chooser) => T, trail: Trail): { value: T } | undefined {
  // The flag holds even if the body catches what was thrown.
  let dead = false
  const g = chooser((question, answers) => {
    dead ||= answers === 0
    if (dead) throw DEAD_END
    return trail.choose(question, answers)
  })
  try {
    const value = body(g)
    if (!isPromise(value)) return dead ? undefined : { value }
    value.then(undefined, () => {})
  } catch (error) {
    if (dead) return undefined
    throw error
  }
  throw new ExhaustError('INVALID', 'The body of generate returned a promise. To await, loop over choices() instead.')
}
