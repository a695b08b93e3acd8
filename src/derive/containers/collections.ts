import { ownKeys } from '../../core/spaces/keys.js'
import { List } from '../../core/spaces/list.js'
import { OpenCollections } from '../../core/spaces/open-ended.js'
import { subsets } from '../../core/spaces/subsets.js'
import { noSampleFits } from '../leaves/leaves.js'
import type { Work } from '../results/derived.js'
import { bounded, builtFrom, type Context, faulty, NOTHING } from '../results/derived.js'
import { openCollections } from '../results/on-demand.js'
import { mergeDeclared } from '../shapes/declared.js'
import type { ShapeOf } from '../shapes/shape.js'
import { lengthsFor, lengthsOnDemand } from './arrays.js'

/** The Sets or Maps that satisfy all `shapes`. */
export function* mergeCollections(shapes: readonly ShapeOf<'collection'>[], name: string, context: Context): Work {
  const { settings } = context
  const isMap = Boolean(shapes[0].value)
  if (shapes.some(({ value }) => Boolean(value) !== isMap)) return NOTHING
  const keys = yield context.part(
    isMap ? '[key]' : '[]',
    shapes.map(({ key }) => key),
  )
  const values = isMap
    ? yield context.part(
        '[]',
        shapes.map(({ value }) => value),
      )
    : undefined
  const parts = values ? [keys, values] : [keys]
  if (parts.some(({ faults }) => faults.length > 0)) return builtFrom(new List([undefined]), parts)

  if (settings.mode?.kind === 'on demand')
    return builtFrom(
      openCollections(keys.space, values?.space, lengthsOnDemand(mergeDeclared(shapes), 0, settings)),
      parts,
    )
  if (settings.mode?.kind === 'by size') {
    const { minLength: min = 0, maxLength: max = Number.POSITIVE_INFINITY } = mergeDeclared([
      ...shapes,
      { maxLength: settings.maxLength },
    ])
    return builtFrom(new OpenCollections(keys.space, values?.space, { min, max }), parts)
  }

  // A collection has no more members than there are keys.
  const allowed = mergeDeclared([...shapes, keys.narrowed ? {} : { maxLength: Number(keys.space.count()) }])
  const sizes = lengthsFor(allowed, 0, keys.narrowed, settings)
  if (!sizes) return builtFrom(new List([undefined]), [faulty('UNBOUNDED', name, 'needs maxLength'), ...parts])
  const space = subsets(isMap ? 'Map' : 'Set', ownKeys(keys.space), sizes, values?.space)
  if (space.size === 0n && keys.narrowed && !keys.truncated) return noSampleFits(name, settings)
  return sizes.max === allowed.maxLength ? builtFrom(space, parts) : bounded(space, sizes.max, parts)
}
