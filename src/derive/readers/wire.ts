// Reads a schema's inputs as they are after a trip over a wire. For `z.coerce.number().int().min(1).max(2)`:
//
//   no wire   1, 2, true, 1n, "1"      json   1, 2, true, "1"      text   "1", "2"

import { unlessThrown } from '../../core/errors/errors.js'
import { memoize } from '../../core/memo.js'
import { sameValue } from '../../core/values/equality.js'
import type { Sort } from '../../core/values/plain-data.js'
import { sortOf } from '../../core/values/plain-data.js'
import { contentsIn, withContents } from '../../core/values/substitute.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { mergeDeclared } from '../shapes/declared.js'
import type { Candidate, Reader, Shape } from '../shapes/shape.js'

export type Wire = 'json' | 'text'

/** The sorts that text has a plain way of writing. */
const WRITTEN: readonly Sort[] = ['string', 'number', 'bigint', 'boolean']

/** What arrives when `value` is sent, if it can be. */
export function sent(value: unknown, wire: Wire): [unknown] | [] {
  const sort = sortOf(value)
  if (sort === 'Date') return unlessThrown(() => [Object(value).toISOString()]) ?? []
  if (sort === 'array' || sort === 'object') {
    const parts = contentsIn(value).map((part) => sent(part, wire))
    return parts.every(({ length }) => length > 0) ? [withContents(Object(value), parts.flat())] : []
  }
  if (wire === 'text') return WRITTEN.includes(sort) ? [String(value)] : []
  if (typeof value === 'number') return Number.isFinite(value) ? [value + 0] : []
  return sort === 'string' || sort === 'boolean' || sort === 'null' ? [value] : []
}

/** `read`, for inputs that come over a wire. */
export function overWire(read: Reader, wire: Wire): Reader {
  const arrives = memoize((shape: Shape): Shape => shapeOverWire(shape, wire, read))
  return (node, steps) => arrives(read(node, steps))
}

function shapeOverWire(shape: Shape, wire: Wire, read: Reader): Shape {
  const { name, accepts, farEnd } = shape
  const arriving = (value: unknown): unknown[] => sent(value, wire).filter(accepts)
  const listed = (values: readonly unknown[]): Shape => ({
    name,
    accepts,
    isPartial: shape.isPartial,
    fuller: shape.fuller,
    farEnd,
    kind: 'listed',
    values: withoutRepeats(values.flatMap(arriving)),
  })
  switch (shape.kind) {
    case 'listed':
      return listed(shape.values)
    case 'collection':
      return listed([])
    case 'sampled':
      return {
        ...shape,
        isFullyDeclared: wire === 'json' && shape.isFullyDeclared && shape.admits?.('number'),
        candidatesFrom: (sample) => sent(sample, wire).flatMap((value) => shape.candidatesFrom(value)),
      }
    case 'conversion': {
      const convert = (value: unknown): [unknown] | [] => {
        const arrived = shape.convert(value).flatMap(arriving)
        return arrived.length > 0 ? [arrived[0]] : []
      }
      return shape.isOfInputs ? { ...shape, convert } : shape
    }
    case 'refinement': {
      // Where a function comes before a leaf, the whole may take the text of a value that the leaf would refuse.
      const base = read(shape.base)
      if (wire === 'json' || !shape.isPrecaution) return shape
      if (base.kind === 'listed') return listed(base.values)
      if (base.kind !== 'sampled' || base.opaque) return shape
      const candidatesFrom = (sample: unknown): Candidate[] => arriving(sample).map((value) => ({ value, owned: true }))
      return {
        name,
        accepts,
        farEnd,
        kind: 'sampled',
        candidatesFrom,
        declared: mergeDeclared([base.declared ?? {}, shape.declared ?? {}]),
      }
    }
    default:
      return shape
  }
}

export const arrivesUnchanged = (value: unknown, wire: Wire): boolean =>
  sent(value, wire).some((arrived) => sameValue(arrived, value))
