// Values that are smaller than a given one in their form: with an element gone, or with a subtree in its parent's place.
// They are made by editing the value and looking the result up. So that this works under `map` too, it is done on the
// skeleton of the space, which has the same indices and can always be searched:
//
//   arrayOf(union(range(0, 9).map(f), range(0, 9).map(g)), { max: 3 })    [f(4), g(7)]
//   its skeleton                                                          [{ 'map 1': 4 }, { 'map 2': 7 }]

import { partsOf, relaxed, withParts } from '../../core/choices/relaxed.js'
import { unlessLimited } from '../../core/errors/errors.js'
import { memoize } from '../../core/memo.js'
import { unchanged } from '../../core/spaces/mapped.js'
import { isProduct, recordOf } from '../../core/spaces/product.js'
import { Range } from '../../core/spaces/range.js'
import { Opacity, type Space, valueAt } from '../../core/spaces/space.js'
import { structureOf } from '../../core/spaces/structure.js'
import { Sum } from '../../core/spaces/sum.js'
import { identityOf } from '../../core/values/equality.js'
import { hasIdentity, isMap, isObject, isSet } from '../../core/values/plain-data.js'
import { contentsIn, withContents } from '../../core/values/substitute.js'
import { withoutRepeats } from '../../core/values/value-map.js'

const skeletonOf: (space: Space) => Space = memoize((whole) => {
  const space = structureOf(whole)
  if (space.opacity === Opacity.clear || space.count() === 0n) return space
  if (space.kind === 'conversion' && (!space.inverse || space.inverse === unchanged)) return skeletonOf(space.inner)
  if (space.kind === 'sum') return new Sum(skeletonsOfMembers(space))
  if (partsOf(space).length > 0) return withParts(space, skeletonOf)
  if (space.opacity < Opacity.opaque && !space.hasNamed) return space
  return underKey(`${identityOf(space)}`, new Range(0n, 1n, space.count(), 'bigint'))
})

/** Mapped members of one form are told apart by their order, which is the same at each level of a recursive type. */
function skeletonsOfMembers({ members }: Sum): Space[] {
  const countOfForm = new Map<string, number>()
  return members.map(structureOf).map((member) => {
    if (member.kind !== 'conversion' || member.inverse) return skeletonOf(member)
    const form = String(isProduct(member.inner) && member.inner.fields().map(([step]) => step))
    countOfForm.set(form, (countOfForm.get(form) ?? 0) + 1)
    return underKey(`map ${countOfForm.get(form)}`, skeletonOf(member))
  })
}

const underKey = (key: string, space: Space): Space => recordOf([{ key, space }])

/** The indices of `relaxed(space)` whose values are smaller forms of the one at `index`, outermost edits first. */
export function* smallerForms(space: Space, index: bigint, onSearch: () => void): Iterable<bigint> {
  const skeleton = skeletonOf(relaxed(space))
  for (const edited of edits(valueAt(skeleton, index), [])) {
    if (hasIdentity(edited)) onSearch()
    const found = unlessLimited(() => skeleton.indexOf(edited))
    if (found !== undefined && found !== index) yield found
  }
}

/** The caller's own data may be cyclic, or very deep. */
const MAX_DEPTH_MEASURED = 300

/** How many levels below a subtree its replacement is looked for. Deeper ones come up step by step. */
const LEVELS_RAISED = 6

function* edits(value: unknown, ancestors: readonly unknown[]): Iterable<unknown> {
  if (typeof value === 'string') for (const letters of withoutSome([...value])) yield letters.join('')
  if (!isObject(value) || ancestors.includes(value) || ancestors.length === MAX_DEPTH_MEASURED) return
  const contents = contentsIn(value)
  if (Array.isArray(value)) yield* withoutSome(value)
  if (isSet(value)) for (const items of withoutSome([...value])) yield new Set(items)
  if (isMap(value)) for (const entries of withoutSome([...value])) yield new Map(entries)

  let below = contents
  for (let level = 0; level < LEVELS_RAISED; level++) {
    // A leaf takes its parent's place only from just below, as in `[null, null]` to `null`.
    yield* withoutRepeats(level === 0 ? below : below.filter(isObject))
    below = [...new Set(below)].flatMap(contentsIn)
  }
  for (const [position, part] of contents.entries()) {
    for (const edited of edits(part, [...ancestors, value])) yield withContents(value, contents.with(position, edited))
  }
}

/** Long runs go first. Then each element does, and each two neighbours, which may only be harmless together. */
function* withoutSome<T>(items: readonly T[]): Iterable<T[]> {
  for (let run = items.length >> 1; run > 2; run >>= 1) {
    for (let start = 0; start < items.length; start += run) yield items.toSpliced(start, run)
  }
  for (const run of [1, 2]) for (let start = 0; start + run <= items.length; start++) yield items.toSpliced(start, run)
}
