import { requireSize } from '../../core/errors/arguments.js'
import { ExhaustError } from '../../core/errors/errors.js'
import { counted, limits } from '../../core/errors/limits.js'
import type { Exhaust, Source, TypeOf } from '../../core/exhaust.js'
import { madeFrom, provenanceOf } from '../../core/spaces/lineage.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import { sum } from '../../core/spaces/sum.js'
import { deriveSpace, instanceOf } from '../../derive/exhaust.js'
import { type OptionsFor, settingsFrom } from '../../derive/options/options.js'
import { isInhabited } from './chains.js'
import { Sizer, tooLarge } from './sizer.js'

/** The most sizes that one instance spans. */
const MAX_SIZES = 10_000

/**
 * Every value up to a size, smaller first. A leaf has size 1, and an array, object, Set or Map 1 plus its parts.
 * The size bounds arrays and recursion, so a codec needs no `maxLength` or `maxDepth`.
 * @example
 * bySize(t.array(t.boolean), 3).toArray() // [[], [false], [true], [false, false], [false, true], [true, false], [true, true]]
 */
export function bySize<const S extends Source>(
  source: S,
  maxSize: number,
  options: OptionsFor<TypeOf<S>> = {},
): Exhaust<TypeOf<S>> {
  const wanted = requireSize('The maxSize of bySize', maxSize)
  const whole = deriveSpace(
    source,
    { ...settingsFrom('bySize', options), mode: { kind: 'by size', maxSize: wanted } },
    'typed',
  )
  const sizer = new Sizer(whole, Math.min(wanted, limits.partsOfValue))
  const { min, max } = sizer.extents.of(whole)
  if (min === Number.POSITIVE_INFINITY && sizer.extents.selfReferences.size > 0) {
    const problem = 'The source has no finite value: each would hold a recursive type without end.'
    throw new ExhaustError(
      'EMPTY',
      `${problem} Give that type a case that does not recur, such as null or an optional key.`,
      [''],
    )
  }

  const count = Math.max(Math.min(wanted, max) - min + 1, 0)
  if (count > MAX_SIZES) throw tooLarge(`The values would come in up to ${counted(count, 'size')}`, MAX_SIZES)
  const sizes = Array.from({ length: count }, (_, i) => sizer.ofSize(whole, min + i)).filter(isInhabited)
  // An outline shows the type, and not the thousands of spaces that it was cut into.
  const space = sum(sizes, sizes, [['', whole]])
  const bounded = withCaveats(space, max > wanted ? [{ kind: 'maxSize', limit: wanted }] : [])
  // Sizes are built anew from the parts, so they know nothing of the account of the whole.
  return instanceOf(provenanceOf(whole) > bounded.provenance ? madeFrom(whole, bounded) : bounded)
}
