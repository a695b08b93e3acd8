import { badArgument, requireFunction } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { spaceIfInstance, untyped } from '../core/instance.js'
import { spaceOfFactories } from '../core/iterate/iterators.js'
import { HandMade } from '../core/spaces/hand-made.js'
import { isIterable } from '../core/values/plain-data.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * An instance built by hand. `factories` returns a finite iterable, the same at each call; `checkLaws` tests that.
 * With `key`, which gives plain data, two values are the same if their keys are, and tables and rules show the key.
 * @example
 * const months = make({ factories: () => range(0, 11), fromFactory: (month) => new Date(Date.UTC(2025, month)) })
 * months.count() // 12n
 */
export function make<F, T>(definition: {
  readonly factories: () => Iterable<F>
  readonly fromFactory: (factory: F) => T
  readonly key?: (value: T) => unknown
}): Exhaust<T> {
  requireFunction('The factories of make', definition?.factories)
  requireFunction('The fromFactory of make', definition.fromFactory)
  const { key } = definition
  if (key !== undefined) requireFunction('The key of make', key)
  const factories = (): Iterable<F> => {
    const iterable = definition.factories()
    if (!isIterable(iterable)) throw badArgument("The result of make's factories()", 'an iterable', iterable)
    sequence.borrowed.add(spaceIfInstance(iterable) ?? spaceOfFactories(iterable))
    return iterable
  }
  const sequence: HandMade<F> = new HandMade(
    factories,
    (factory) => definition.fromFactory(factory),
    key && untyped(key),
  )
  return instanceOf(sequence)
}
