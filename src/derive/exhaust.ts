import { relaxed } from '../core/choices/relaxed.js'
import type { Exhaust } from '../core/exhaust.js'
import { instanceOf, spaceIfInstance, spaceOf } from '../core/instance.js'
import { walk } from '../core/iterate/scan.js'
import { ExhaustError } from '../core/refusals/errors.js'
import type { Space } from '../core/spaces/space.js'
import { Derivation } from './derivation.js'
import { refuseFaults } from './derived.js'
import { type ExhaustOptions, type Settings, settingsFrom } from './options.js'
import { type Source, sourceReader, type TypeOf } from './readers/source.js'
import type { Aspect } from './shape.js'

/** A larger space under a filter is not searched just to see that it has a value. */
const MAX_SEARCHED = 10_000

/**
 * Every value of a source. A codec that is not finite needs `options` to bound it.
 * @example
 * exhaust(t.type({ admin: t.boolean, mode: t.keyof({ read: null, write: null }) })).count() // 4n
 * exhaust(t.array(t.string), { samples: ['a', 'b'], maxLength: 2 }).count() // 7n
 */
export function exhaust<const S extends Source>(source: S, options: ExhaustOptions = {}): Exhaust<TypeOf<S>> {
  return instanceOf(derive(source, settingsFrom('exhaust', options), 'typed'))
}

/** Throws if some part of the source cannot be listed. */
export function derive(source: Source, settings: Settings, aspect: Aspect): Space {
  const read = sourceReader(aspect)
  const derivation = new Derivation(settings, read, aspect)
  const { space, faults } = derivation.derive([source])
  refuseFaults([...derivation.overrides.faults(), ...faults])
  const { whenEmpty } = read(source)
  if (whenEmpty && !settings.isOpenEnded && relaxed(space).count() <= MAX_SEARCHED && !walk(space, () => true))
    throw new ExhaustError('EMPTY', whenEmpty, [''])
  return space
}

/** The space of a source that needs no options. */
export function spaceOfSource(source: Source): Space {
  return spaceIfInstance(source) ?? spaceOf('source', exhaust<Source>(source))
}
