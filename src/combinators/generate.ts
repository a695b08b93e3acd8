import { limitFrom, requireFunction } from '../core/errors/arguments.js'
import { changedBetweenPasses, ExhaustError } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import type { Exhaust, LimitOption } from '../core/exhaust.js'
import type { SpaceReader } from '../core/instance.js'
import { Sequence } from '../core/spaces/sequence.js'
import { isPromise } from '../core/values/plain-data.js'
import { instanceOf, spaceReader } from '../derive/exhaust.js'
import { type Chooser, chooser } from './chooser.js'
import { type Answers, Trail } from './trail.js'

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
  const readSource = spaceReader()
  const read: SpaceReader = (where, source) => {
    const space = readSource(where, source)
    routes.borrowed.add(space)
    return space
  }
  // The run that finds a route has made its value too, which serves once.
  let unused: { route: Answers | undefined; value: T } | undefined
  function* factories(): Iterable<Answers | undefined> {
    const trail = new Trail(limit)
    const run = runner(body, trail, read)
    do {
      const value = run()
      const route = trail.finish()
      if (value === DEAD_END) continue
      unused = { route, value }
      yield route
    } while (trail.advance())
  }
  function fromFactory(route: Answers | undefined): T {
    const made = unused
    unused = undefined
    if (made && made.route === route) return made.value
    const trail = new Trail(limit, route)
    const value = runner(body, trail, read)()
    if (trail.finish() !== route || value === DEAD_END) throw changedBetweenPasses()
    return value
  }
  const routes = new Sequence(factories, fromFactory)
  return instanceOf(routes)
}

/** Gives a function that runs `body` along the trail. */
function runner<T>(body: (g: Chooser) => T, trail: Trail, read: SpaceReader): () => T | typeof DEAD_END {
  // The flag holds even if the body catches what was thrown.
  let dead = false
  const g = chooser((question, answers) => {
    dead ||= answers === 0
    if (dead) throw DEAD_END
    return trail.choose(question, answers)
  }, read)
  return () => {
    dead = false
    try {
      const value = body(g)
      if (!isPromise(value)) return dead ? DEAD_END : value
      value.then(undefined, () => {})
    } catch (error) {
      if (dead) return DEAD_END
      throw error
    }
    throw new ExhaustError('INVALID', 'The body of generate returned a promise. To await, loop over choices() instead.')
  }
}
