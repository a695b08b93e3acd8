import { badArgument, requireFunction } from '../core/errors/arguments.js'
import type { Exhaust } from '../core/exhaust.js'
import { spaceIfInstance } from '../core/instance.js'
import { spaceOfFactories } from '../core/iterate/iterators.js'
import { Sequence } from '../core/spaces/sequence.js'
import { isIterable } from '../core/values/plain-data.js'
import { instanceOf } from '../derive/exhaust.js'

/**
 * An instance built by hand. `factories` returns a finite iterable, the same at each call; `checkLaws` tests that.
 * @example
 * const months = make({ factories: () => range(0, 11), fromFactory: (month) => new Date(Date.UTC(2025, month)) })
 * months.count() // 12n
 */
export function make<F, T>(definition: {
  readonly factories: () => Iterable<F>
  readonly fromFactory: (factory: F) => T
}): Exhaust<T> {
  requireFunction('The factories of make', definition?.factories)
  requireFunction('The fromFactory of make', definition.fromFactory)
  const factories = (): Iterable<F> => {
    const iterable = definition.factories()
    if (!isIterable(iterable)) throw badArgument("The result of make's factories()", 'an iterable', iterable)
    sequence.borrowed.add(spaceIfInstance(iterable) ?? spaceOfFactories(iterable))
    return iterable
  }
  const sequence: Sequence<F> = new Sequence(factories, (factory) => definition.fromFactory(factory))
  return instanceOf(sequence)
}
