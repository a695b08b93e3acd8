import { limitFrom } from './errors/arguments.js'
import { ExhaustError } from './errors/errors.js'
import { counted, limits, overLimit } from './errors/limits.js'
import type { Exhaust, LimitOption } from './exhaust.js'
import { spaceOfInstance } from './instance.js'
import { walk } from './iterate/scan.js'
import { hashText } from './values/equality.js'
import { brief, show } from './values/show.js'
import { ValueMap } from './values/value-map.js'

/**
 * Throws if an instance repeats a value, differs between two runs, or has not ended after `limit` values (10^6).
 * @example
 * checkLaws(make({ factories: () => [1, 2], fromFactory: (n) => ({ n }) }))
 */
export function checkLaws(instance: Exhaust<unknown>, options: LimitOption = {}): void {
  const space = spaceOfInstance('checkLaws(instance)', instance)
  const limit = limitFrom('checkLaws', options, limits.lawsChecked)

  // Runs are compared by how values are shown, since a class instance is new in each.
  const firstRun: number[] = []
  walk(space, (cursor) => {
    if (firstRun.push(hashText(show(cursor.value()))) <= limit) return
    const need = `The instance has not ended after ${counted(limit, 'value')}`
    throw overLimit(
      need,
      limit,
      'Make its factories finite or, if they are, raise the limit with the option { limit }.',
    )
  })

  const firstSeen = new ValueMap<number>()
  let length = 0
  walk(space, (cursor, index) => {
    const value = cursor.value()
    if (hashText(show(value)) !== firstRun[length++])
      throw differs(`gave ${brief(value)} at index ${index}, unlike the first`)
    const first = firstSeen.getOrInsert(space.keyOf ? space.keyOf(value) : value, index)
    if (first === index) return
    const problem = `The instance repeats ${brief(space.keyOf?.(value) ?? value)}, at indices ${first} and ${index}.`
    throw new ExhaustError('INVALID', `${problem} Remove the repeat, or call distinct().`)
  })
  if (length < firstRun.length) throw differs(`ended after ${length} of ${counted(firstRun.length, 'value')}`)
}

function differs(how: string): ExhaustError {
  const advice = 'factories and fromFactory must not depend on time, chance or earlier calls.'
  return new ExhaustError('NONDETERMINISTIC', `A second run of the instance ${how}. ${advice}`)
}
