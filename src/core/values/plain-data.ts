import { isOwn, shellOf } from './own-instances.js'

/** The broad type of a value. Values of different sorts are never the same. */
export type Sort =
  | ('undefined' | 'null' | 'boolean' | 'number' | 'bigint' | 'string' | 'symbol' | 'function')
  | ('array' | 'object' | 'Set' | 'Map' | 'Date' | 'RegExp' | 'typed array' | 'instance')

/** By the tag that `toString` gives. */
const BUILT_INS = new Map((['Set', 'Map', 'Date', 'RegExp'] as const).map((sort) => [`[object ${sort}]`, sort]))

/** Avoids `instanceof`, since Jest and `node:vm` have built-ins of their own. */
export function sortOf(value: unknown): Sort {
  if (typeof value !== 'object') return typeof value
  if (value === null) return 'null'
  if (Array.isArray(value)) return 'array'
  if (isPlainObject(value)) return 'object'
  if (ArrayBuffer.isView(value) && 'length' in value) return 'typed array'
  const name = classNameOf(value)
  const tag = Object.prototype.toString.call(value)
  const builtIn = BUILT_INS.get(tag)
  return builtIn === name ? builtIn : 'instance'
}

export const classNameOf = (value: object): string => Object.getPrototypeOf(value)?.constructor?.name ?? ''

export const isSet = (value: unknown): value is Set<unknown> => sortOf(value) === 'Set'

export const isMap = (value: unknown): value is Map<unknown, unknown> => sortOf(value) === 'Map'

export const isDate = (value: unknown): value is Date => sortOf(value) === 'Date'

export const isRegExp = (value: unknown): value is RegExp => sortOf(value) === 'RegExp'

export const isObject = (value: unknown): value is object => typeof value === 'object' && value !== null

export const hasIdentity = (value: unknown): value is object => isObject(value) || typeof value === 'function'

export function isPlainObject(value: unknown): value is Record<PropertyKey, unknown> {
  if (!isObject(value)) return false
  const prototype = Object.getPrototypeOf(value)
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null
}

export function isIterable(value: unknown): value is Iterable<unknown> {
  return typeof Object(value)[Symbol.iterator] === 'function'
}

export function isPromise(value: unknown): value is PromiseLike<unknown> {
  return isObject(value) && 'then' in value && typeof value.then === 'function'
}

/** Own enumerable keys, symbols included. */
export function keysOf(value: object): (string | symbol)[] {
  const symbols = Object.getOwnPropertySymbols(value)
  if (symbols.length === 0) return Object.keys(value)
  return [...Object.keys(value), ...symbols.filter((key) => Object.prototype.propertyIsEnumerable.call(value, key))]
}

/** What `read` gives for a getter that throws. */
export const UNREADABLE = Symbol('unreadable')

export function read(value: object, key: PropertyKey): unknown {
  try {
    return Reflect.get(value, key)
  } catch {
    return UNREADABLE
  }
}

/** Assignment that makes `__proto__` a key like any other. */
export function setOwn(target: Record<PropertyKey, unknown>, key: PropertyKey, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true })
  } else {
    target[key] = value
  }
}

/** A deep copy of plain data. The caller's class instances stay as they are. */
export function copy(root: unknown): unknown {
  if (!isObject(root)) return root
  if (Object.getPrototypeOf(root) === Date.prototype) return new Date(Date.prototype.getTime.call(root))
  return deepCopy(root)
}

function deepCopy(root: object): unknown {
  const copies = new Map<object, unknown>()
  // A queue in place of recursion, as the caller's data can be of any depth.
  const unfilled: (() => void)[] = []
  const start = <T>(original: object, shell: T, fill?: (shell: T) => void): T => {
    copies.set(original, shell)
    if (fill) unfilled.push(() => fill(shell))
    return shell
  }
  const copyOf = (value: unknown): unknown => {
    if (!isObject(value)) return value
    if (copies.has(value)) return copies.get(value)
    if (Array.isArray(value) || isPlainObject(value)) {
      const shell = Array.isArray(value) ? new Array(value.length) : Object.create(Object.getPrototypeOf(value))
      return start(value, shell, () => {
        for (const key of keysOf(value)) setOwn(shell, key, copyOf(read(value, key)))
      })
    }
    if (isSet(value)) {
      return start(value, new Set(), (set) => {
        for (const item of value) set.add(copyOf(item))
      })
    }
    if (isMap(value)) {
      return start(value, new Map(), (map) => {
        for (const [key, item] of value) map.set(copyOf(key), copyOf(item))
      })
    }
    if (isOwn(value)) {
      return start(value, shellOf(value), (shell) => {
        for (const [key, property] of Object.entries(Object.getOwnPropertyDescriptors(value)))
          Object.defineProperty(
            shell,
            key,
            'value' in property ? { ...property, value: copyOf(property.value) } : property,
          )
      })
    }
    if (sortOf(value) === 'instance') return value
    // Dates, patterns and typed arrays are all copied by their constructors.
    return start(value, Reflect.construct(classNameOf(value) === 'Buffer' ? bufferCopy : value.constructor, [value]))
  }
  const result = copyOf(root)
  for (const fill of unfilled) fill()
  return result
}

/** Node's Buffer has a deprecated constructor, and a `slice` that shares memory. */
function bufferCopy(buffer: Uint8Array): Uint8Array {
  return Uint8Array.prototype.slice.call(buffer)
}
