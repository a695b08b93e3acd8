import type { Chosen, Part } from '../../core/choices/part.js'
import { allowsIndex, relaxed } from '../../core/choices/relaxed.js'
import { counted, overLimit } from '../../core/errors/limits.js'
import { isRecordLayout } from '../../core/spaces/layout.js'
import { unchanged } from '../../core/spaces/mapped.js'
import { Opacity, valueAt } from '../../core/spaces/space.js'
import { sameValue } from '../../core/values/equality.js'
import { absent } from '../../core/values/markers.js'
import { pathName, pathOf } from '../../core/values/path.js'
import { isObject, isPlainObject, keysOf } from '../../core/values/plain-data.js'

/** A part that cannot be looked into is searched if it has no more values than this. */
const MAX_SEARCHED = 1_000_000

/** The ways in which `wanted` can be a value of the space: as it is first, and then with more keys. */
export function* waysToHold(root: Part, wanted: unknown): Iterable<Chosen> {
  for (const isWhole of [true, false]) yield* waysAt(root, wanted, isWhole, new Map())
}

function* waysAt(part: Part, wanted: unknown, isWhole: boolean, chosen: Chosen): Iterable<Chosen> {
  const { role } = part
  if (role.kind === 'sum') {
    for (const [option, member] of part.children.entries())
      yield* waysAt(member, wanted, isWhole, part.options > 1 ? new Map(chosen).set(part, option) : chosen)
  } else if (role.kind === 'product' && isRecordLayout(role.layout)) {
    const { keys, positions } = role.layout
    if (!isPlainObject(wanted) || !keysOf(wanted).every((key) => positions.has(key) || wanted[key] === absent)) return
    const named = keys.flatMap((key, i) =>
      isWhole || Object.hasOwn(wanted, key)
        ? [[part.child(i), Object.hasOwn(wanted, key) ? wanted[key] : absent] as const]
        : [],
    )
    yield* waysAtAll(named, isWhole, chosen)
  } else if (role.kind === 'product' && role.layout.kind === 'tuple') {
    const items = role.split(wanted)
    if (items)
      yield* waysAtAll(
        part.children.map((child, i) => [child, items[i]]),
        isWhole,
        chosen,
      )
  } else if (role.kind === 'restriction' || (role.kind === 'conversion' && role.inverse === unchanged)) {
    yield* waysAt(part.child(), wanted, isWhole, chosen)
  } else {
    for (const index of indicesOf(part, wanted, isWhole)) yield part.choicesAt(index, new Map(chosen))
  }
}

/** A stack in place of recursion, as a record may have thousands of fields. */
function* waysAtAll(parts: readonly (readonly [Part, unknown])[], isWhole: boolean, chosen: Chosen): Iterable<Chosen> {
  // A part with no way at all would be met again for each way of those before it.
  if (parts.some(([part, wanted]) => waysAt(part, wanted, isWhole, new Map())[Symbol.iterator]().next().done)) return
  const stack: Iterator<Chosen>[] = [[chosen].values()]
  while (stack.length > 0) {
    const step = stack[stack.length - 1].next()
    if (step.done) stack.pop()
    else if (stack.length > parts.length) yield step.value
    else stack.push(waysAt(...parts[stack.length - 1], isWhole, step.value)[Symbol.iterator]())
  }
}

function* indicesOf(part: Part, wanted: unknown, isWhole: boolean): Iterable<bigint> {
  const space = relaxed(part.space)
  if (space.opacity < Opacity.opaque && (isWhole || !isObject(wanted) || part.count > MAX_SEARCHED)) {
    const index = space.indexOf(wanted)
    if (index !== undefined) yield index
    return
  }
  if (part.count > MAX_SEARCHED) {
    const need = `The option include has to search ${counted(part.count, 'value')} at ${pathName(part.steps)}`
    throw overLimit(need, MAX_SEARCHED, 'It cannot be raised. Take the covering first, and apply map to its rows.', [
      pathOf(part.steps),
    ])
  }
  for (let index = 0n; index < part.count; index++) {
    if (allowsIndex(part.space, index) && (isWhole ? sameValue : hasAllOf)(valueAt(space, index), wanted)) yield index
  }
}

function hasAllOf(value: unknown, wanted: unknown): boolean {
  if (sameValue(value, wanted)) return true
  if (Array.isArray(value) && Array.isArray(wanted))
    return value.length === wanted.length && wanted.every((item, i) => hasAllOf(value[i], item))
  if (!isPlainObject(value) || !isPlainObject(wanted)) return false
  return keysOf(wanted).every((key) => hasAllOf(Object.hasOwn(value, key) ? value[key] : absent, wanted[key]))
}
