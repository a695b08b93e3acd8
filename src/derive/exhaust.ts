import { relaxed } from '../core/choices/relaxed.js'
import { badArgument, requireEntries } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { Exhaust, Source, TypeOf } from '../core/exhaust.js'
import { newInstance, type SpaceReader, spaceIfInstance, withinLimits } from '../core/instance.js'
import { walk } from '../core/iterate/scan.js'
import { List } from '../core/spaces/list.js'
import { type Field, recordOf } from '../core/spaces/product.js'
import type { Caveat } from '../core/spaces/provenance.js'
import { Provenance, withCaveats } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { pathOf } from '../core/values/path.js'
import { hasIdentity, isPlainObject } from '../core/values/plain-data.js'
import { quote } from '../core/values/show.js'
import { withoutRepeats } from '../core/values/value-map.js'
import { Derivation } from './derivation.js'
import { type OptionsFor, type Settings, settingsFrom } from './options/options.js'
import { fieldOf, isSchema, nounFor, readerFor, WHAT_A_SOURCE_IS } from './readers/source.js'
import type { Derived } from './results/derived.js'
import { refuseFaults } from './results/derived.js'
import type { Aspect, Node } from './shapes/shape.js'

/** A larger space under a filter is not searched just to see that it has a value. */
export const MAX_SEARCHED_FOR_ONE = 10_000

/**
 * Every value of a source. A codec that is not finite needs `options` to bound it.
 * @example
 * exhaust(t.type({ admin: t.boolean, mode: t.keyof({ read: null, write: null }) })).count() // 4n
 * exhaust(t.array(t.string), { samples: ['a', 'b'], maxLength: 2 }).count() // 7n
 */
export function exhaust<const S extends Source>(source: S, options: OptionsFor<TypeOf<S>> = {}): Exhaust<TypeOf<S>> {
  return instanceOf(deriveSpace(source, settingsFrom('exhaust', options), 'typed'))
}

/** Throws if some part of the source cannot be listed. */
export const deriveSpace = (source: Node, settings: Settings, aspect: Aspect): Space =>
  deriveWithGaps(source, settings, aspect).space

/** On demand, `partialPaths` grows as parts are derived. */
type WithGaps = Pick<Derived, 'space' | 'gaps'> & { readonly partialPaths: ReadonlySet<string> }

export function deriveWithGaps(source: Node, settings: Settings, aspect: Aspect): WithGaps {
  const read = readerFor(aspect, settings)
  const derivation = new Derivation(settings, read, aspect)
  const { space, faults, gaps, narrowed } = derivation.derive([source])
  refuseFaults([...derivation.overrides.faults(), ...faults], nounFor(source))
  const { whenEmpty } = read(source)
  const isCountable = settings.mode?.kind !== 'by size' && !space.isOnDemand
  if (whenEmpty && isCountable && isPlainlyEmpty(space)) throw new ExhaustError('EMPTY', whenEmpty, [''])
  const { partialPaths } = derivation
  if (space.isOnDemand || settings.mode?.kind === 'on demand') return { space, gaps, partialPaths }
  const caveats = Array.from(partialPaths, (steps): Caveat => ({ kind: 'partial', path: pathOf(steps) }))
  // Listing or converting a part drops the caveats of what it was made from.
  if (narrowed && space.provenance !== Provenance.narrowed) caveats.push({ kind: 'narrowed' })
  return { space: withCaveats(space, caveats), gaps, partialPaths }
}

/** False where it has a value, and where that would take long to find out. */
export const isPlainlyEmpty = (space: Space): boolean =>
  relaxed(space).count() <= MAX_SEARCHED_FOR_ONE && !walk(space, () => true)

/** The public face of a space. The caller vouches for `T`. */
export const instanceOf = <T>(space: Space): Exhaust<T> => newInstance(space, spaceReader)

/** The space of a source that needs no options. */
export function spaceOfSource(source: Node): Space {
  return spaceIfInstance(source) ?? withinLimits(deriveSpace(source, {}, 'typed'))
}

/** `spaceOfSource` for an argument of a combinator, which a refusal names. */
export function spaceOf(where: string, source: Node): Space {
  if (Array.isArray(source)) return new List(withoutRepeats([...source]))
  if (!hasIdentity(source)) throw badArgument(where, 'a source', source, WHAT_A_SOURCE_IS)
  try {
    return spaceOfSource(source)
  } catch (error) {
    if (!(error instanceof ExhaustError)) throw error
    throw new ExhaustError(error.code, `${where}: ${error.message}`, error.paths)
  }
}

/** `spaceOf` for a place that is given sources again and again. It derives each schema once. */
export function spaceReader(): SpaceReader {
  const known = new WeakMap<object, Space>()
  const read: SpaceReader = (where, source) => {
    const ready = spaceIfInstance(source) ?? known.get(Object(source))
    if (ready) return ready
    if (isSchema(source)) {
      const space = spaceOf(where, source)
      known.set(source, space)
      return space
    }
    // An array or a matrix may have been changed by the next time, so only the schemas in it are kept.
    const isMatrix = isPlainObject(source) && Object.values(source).some(isSchema)
    return isMatrix
      ? recordOf(fieldsOf(source, (key, node) => read(`${where}, at ${quote(key)}`, node)))
      : spaceOf(where, source)
  }
  return read
}

/** The fields of a matrix. */
export function fieldsOf(matrix: Readonly<Record<string, Node>>, read: (key: string, node: Node) => Space): Field[] {
  return requireEntries('The fields of a record or matrix', matrix).map(([key, field]) => {
    const { node, optional } = fieldOf(field)
    return { key, space: read(key, node), optional }
  })
}
