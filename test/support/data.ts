// Random plain data of every sort that the library copies, compares and shows.
import { dice } from './dice.js'

const PRIMITIVES = [0, -0, 1, 1.5, Number.NaN, 1n, '', '1', 'a"b', true, false, null, undefined, Symbol.for('s')]
const KEYS = ['a', 'b', 'a b', '1a', '__proto__', Symbol.iterator]

/** The same seed gives the same value, in new objects. */
export function dataOf(seed, depth = 3) {
  const { below, pick, some, shuffled } = dice(seed)
  const make = (levels) => {
    const parts = () => some(0, 3, () => make(levels - 1))
    const keyed = (keys) => parts().map((part, i) => [keys[i], part])
    const leaves = [
      () => pick(PRIMITIVES),
      () => pick(PRIMITIVES),
      () => new Date(below(2)),
      () => new RegExp(pick(['a', 'b']), pick(['', 'g'])),
      () => pick([Uint8Array, Int8Array]).from(some(0, 2, () => below(2))),
    ]
    const containers = [
      parts,
      () => Object.fromEntries(keyed(shuffled(KEYS))),
      () => new Set(keyed(shuffled([0, 1, 2])).map(([key, part]) => (key === 0 ? [part] : key))),
      () => new Map(keyed(shuffled(['k', 2, null]))),
    ]
    return pick(levels === 0 || (levels < depth && below(3) === 0) ? leaves : containers)()
  }
  return make(depth)
}

/** A text of all that can be seen of such data. Without `inOrder`, the order of keys and members does not count. */
export function lookOf(value, inOrder = true) {
  const look = (part) => lookOf(part, inOrder)
  const list = (items) => (inOrder ? items : items.toSorted()).join()
  if (typeof value !== 'object' || value === null)
    return `${typeof value} ${Object.is(value, -0) ? '-0' : String(value)}`
  if (value instanceof Date) return `Date ${value.getTime()}`
  if (value instanceof RegExp) return `${value} at ${value.lastIndex}`
  if (value instanceof Set || value instanceof Map) return `${value.constructor.name}(${list([...value].map(look))})`
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return `${value.constructor.name}[${Array.from(value, look)}]`
  return `{${list(Reflect.ownKeys(value).map((key) => `${String(key)}: ${look(value[key])}`))}}`
}

export function objectsIn(value) {
  if (typeof value !== 'object' || value === null) return []
  const isCollection = value instanceof Set || value instanceof Map
  const parts = isCollection ? [...value.values()] : Reflect.ownKeys(value).map((key) => value[key])
  return [value, ...parts.flatMap(objectsIn)]
}

/** Makes one small change to one object in a value. Some of them change only an order, or nothing. */
export function change(value, seed) {
  const { pick } = dice(seed)
  const part = pick(objectsIn(value))
  pick(changesTo(part))()
}

function changesTo(part) {
  if (part instanceof Date) return [() => part.setTime(7)]
  if (part instanceof RegExp) return [() => part.test('ab')]
  if (ArrayBuffer.isView(part)) return [() => part.fill(7), () => part.reverse()]
  if (Array.isArray(part)) return [() => part.push(7), () => part.pop(), () => part.reverse(), () => part.fill(7, -1)]
  if (part instanceof Set) {
    const [first] = part
    return [() => part.add(7), () => part.delete(first), () => part.delete(first) && part.add(first)]
  }
  if (part instanceof Map) {
    const [[key, entry] = []] = part
    return [() => part.set(key, 7), () => part.delete(key), () => part.delete(key) && part.set(key, entry)]
  }
  const [key = 'z'] = Reflect.ownKeys(part)
  const [field, put] = [
    part[key],
    (value) => Object.defineProperty(part, key, { value, enumerable: true, configurable: true, writable: true }),
  ]
  return [
    () => put(7),
    () => delete part[key],
    () => Object.hasOwn(part, key) && delete part[key] && put(field),
    () => Object.assign(part, { z: undefined }),
  ]
}
