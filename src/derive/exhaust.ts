import type { Exhaust } from '../core/exhaust.js'
import { instanceOf, spaceIfInstance, spaceOf } from '../core/instance.js'
import type { Space } from '../core/spaces/space.js'
import { Derivation } from './derivation.js'
import { refuseFaults } from './derived.js'
import { type ExhaustOptions, settingsFrom } from './options.js'
import { type Source, sourceReader, type TypeOf } from './readers/source.js'

/**
 * Every value of a source. A codec that is not finite needs `options` to bound it.
 * @example
 * exhaust(t.type({ admin: t.boolean, mode: t.keyof({ read: null, write: null }) })).count() // 4n
 * exhaust(t.array(t.string), { samples: ['a', 'b'], maxLength: 2 }).count() // 7n
 */
export function exhaust<const S extends Source>(source: S, options: ExhaustOptions = {}): Exhaust<TypeOf<S>> {
  const derivation = new Derivation(settingsFrom(options), sourceReader())
  const { space, faults } = derivation.derive(source)
  refuseFaults([...derivation.overrides.faults(), ...faults])
  return instanceOf(space)
}

/** The space of a source that needs no options. */
export function spaceOfSource(source: Source): Space {
  return spaceIfInstance(source) ?? spaceOf('source', exhaust<Source>(source))
}
