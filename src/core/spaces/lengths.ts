import type { Bounds } from '../errors/arguments.js'
import { counted, limits, overLimit } from '../errors/limits.js'
import { power } from '../numbers/arithmetic.js'
import { withoutMembers } from './emptied.js'
import type { Layout } from './layout.js'
import { repeated } from './product.js'
import type { Space } from './space.js'
import { sum } from './sum.js'

/** Runs of `element` of each length within the bounds, shorter first. */
export function ofLengths(layout: Layout, element: Space, bounds: Bounds): Space {
  const { min } = bounds
  const max = element.size === 0n ? 0 : bounds.max
  if (element.size !== undefined) power(element.size, max)
  if (max - min > limits.lengths) {
    const advice = 'It cannot be raised. Name the lengths that matter, as a union of fixed lengths.'
    throw overLimit(`The min and max allow ${counted(max - min, 'length')} past the first`, limits.lengths, advice)
  }
  const members = Array.from({ length: Math.max(max - min + 1, 0) }, (_, extra) =>
    repeated(layout, element, min + extra),
  )
  const runs = sum(members, members, min === bounds.max ? undefined : [['[]', element]])
  return max < bounds.max ? withoutMembers(runs, [element]) : runs
}
