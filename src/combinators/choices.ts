import { limitFrom } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import type { LimitOption } from '../core/exhaust.js'
import { spaceReader } from '../derive/exhaust.js'
import { type Chooser, chooser } from './chooser.js'
import { Trail } from './trail.js'

/**
 * Runs a loop body once for each path through its choices, the last choice changing fastest.
 * `limit` is the most choices on one path, 5,000 by default.
 * @example
 * for (const g of choices()) {
 *   const n = g.upTo(3)
 *   console.log(n, g.upTo(n)) // ten lines
 * }
 */
export function choices(options: LimitOption = {}): Iterable<Chooser> {
  const limit = limitFrom('choices', options, limits.choicesOnPath)
  const read = spaceReader()
  return {
    *[Symbol.iterator]() {
      const trail = new Trail(limit)
      do {
        let running = true
        yield chooser((question, answers) => {
          if (!running)
            throw new ExhaustError(
              'INVALID',
              `${question} was called after its run had ended. Await the work that chooses.`,
            )
          if (answers > 0) return trail.choose(question, answers)
          throw new ExhaustError(
            'EMPTY',
            `${question} has nothing to choose from. Test for that first, or use generate(), which drops the path.`,
          )
        }, read)
        running = false
        trail.finish()
      } while (trail.advance())
    },
  }
}
