// Quick, cautious answers on whether spaces share values. "No" is a proof, and none of the caller's code is run.

import { memoize } from '../memo.js'
import { max, min } from '../numbers/arithmetic.js'
import { isRecordLayout } from '../spaces/layout.js'
import { ABSENT, isList } from '../spaces/list.js'
import { onlyRearranges } from '../spaces/mapped.js'
import { isProduct, type Product } from '../spaces/product.js'
import { isRange } from '../spaces/range.js'
import { Opacity, type Space } from '../spaces/space.js'
import { type Conversion, type Structure, structureOf } from '../spaces/structure.js'
import { isSum } from '../spaces/sum.js'
import { absent } from '../values/markers.js'
import { sortOf } from '../values/plain-data.js'

/** The members of a union, at any depth; a space that is no union is its own member. */
export function alternativesOf(space: Space): readonly Space[] {
  if (!isSum(space)) return [space]
  const found = new Set<Space>([space])
  for (const member of found) if (isSum(member)) for (const inner of member.declared) found.add(inner)
  return [...found].filter((member) => !isSum(member))
}

/** The space that filters and slices were applied to. */
export function unrestricted(whole: Space): Structure {
  const space = structureOf(whole)
  return space.kind === 'restriction' || space.kind === 'slice' ? unrestricted(space.inner) : space
}

export function mayHave(whole: Space, value: unknown): boolean {
  if (whole.opacity === Opacity.clear) return whole.has(value)
  const space = structureOf(whole)
  switch (space.kind) {
    case 'restriction':
    case 'slice':
      return mayHave(space.inner, value)
    case 'sum':
      return space.declared.some((member) => mayHave(member, value))
    case 'product':
      return space.split(value)?.every((part, i) => mayHave(space.parts[i], part)) ?? false
    case 'list':
    case 'range':
    case 'atom':
    case 'conversion':
      return value !== absent && (space.sort === undefined || space.sort === sortOf(value))
  }
}

const partsOverlap = (a: Product, b: Product): boolean =>
  counterparts(a, b)?.every((part, i) => mayOverlap(a.parts[i], part)) ?? false

const partsOverlapOnce = memoize((a: Product) => memoize((b: Product) => partsOverlap(a, b)))

/** Deep products share their parts, so answers are kept. For flat ones that would cost more than it saves. */
const productsOverlap = (a: Product, b: Product): boolean => (a.depth > 1 ? partsOverlapOnce(a)(b) : partsOverlap(a, b))

export function mayOverlap(first: Space, second: Space): boolean {
  if (first.size === 0n || second.size === 0n) return false
  if (first.sort && second.sort && first.sort !== second.sort) return false
  if (first.valueSize && second.valueSize && first.valueSize !== second.valueSize) return false
  const [a, b] = [unrestricted(first), unrestricted(second)]
  if (a === b) return true
  if (isList(a)) return a.values.some((value) => mayHave(b, value))
  if (isList(b)) return mayOverlap(b, a)
  if (isSum(a)) return a.declared.some((member) => mayOverlap(member, b))
  if (isSum(b)) return b.declared.some((member) => mayOverlap(a, member))
  if (isRange(a) && isRange(b)) {
    return min(a.first, a.last) <= max(b.first, b.last) && min(b.first, b.last) <= max(a.first, a.last)
  }
  if (a.kind === 'conversion' && isConvertedAlike(a, b)) return mayOverlap(a.inner, b.inner)
  return isProduct(a) && comparable(a, b) ? productsOverlap(a, b) : true
}

/** Whether `b` comes of the same one-to-one function as `a`, so that what they convert can stand for them. */
export function isConvertedAlike(a: Conversion, whole: Space): whole is Conversion {
  const b = structureOf(whole)
  return b.kind === 'conversion' && onlyRearranges(a) && a.transform === b.transform
}

/** Whether `b` is a product whose parts can be set against those of `a`. */
export function comparable(a: Product, b: Space): b is Product {
  return (
    isProduct(b) &&
    (a.layout === b.layout ||
      (a.layout.kind === b.layout.kind && a.layout.kind !== 'function' && a.layout.kind !== 'merge'))
  )
}

/** For each part of `a`, what `b` has in its place; `undefined` if their keys or lengths keep them apart. */
export function counterparts(a: Product, b: Product): readonly Space[] | undefined {
  const [ours, theirs] = [a.layout, b.layout]
  if (!isRecordLayout(ours) || !isRecordLayout(theirs)) {
    if (a.width !== b.width) return undefined
    return a.layout.backwards === b.layout.backwards ? b.parts : b.parts.toReversed()
  }
  if (ours.keys.length === theirs.keys.length && ours.keys.every((key, i) => key === theirs.keys[i])) return b.parts
  if (!theirs.keys.every((key, i) => ours.positions.has(key) || mayHave(b.parts[i], absent))) return undefined
  return ours.keys.map((key) => b.parts[theirs.positions.get(key) ?? -1] ?? ABSENT)
}
