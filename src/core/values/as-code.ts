import { unlessThrown } from '../errors/errors.js'
import { limits } from '../errors/limits.js'
import { isBlankFile } from './blank-files.js'
import { isOwn } from './own-instances.js'
import { classNameOf, hasIdentity, keysOf, read, sortOf } from './plain-data.js'
import { braces, quote, show } from './show.js'

/** A value as JavaScript that gives it back. `undefined` if some part has no such form, as a function has none. */
export const asCode = (value: unknown): string | undefined => unlessThrown(() => codeOf(value))

const NO_CODE = Symbol('no code')

function codeOf(value: unknown, depth = 0): string {
  if (typeof value === 'symbol') return symbolAsCode(value)
  if (!hasIdentity(value)) return show(value)
  if (depth > limits.nesting) throw NO_CODE
  const inner = (part: unknown): string => codeOf(part, depth + 1)
  const items = (): string => `[${Array.from(value as Iterable<unknown>, inner).join(', ')}]`
  switch (sortOf(value)) {
    case 'array':
      return items()
    case 'object':
      return braces(keysOf(value).map((key) => `${keyAsCode(key)}: ${inner(read(value, key))}`))
    case 'Date':
      return `new Date(${show((value as Date).toJSON() ?? Number.NaN)})`
    case 'RegExp':
      return show(value)
    case 'Set':
    case 'Map':
      return `new ${sortOf(value)}(${items()})`
    case 'typed array':
      return `${classNameOf(value)}.from(${items()})`
    default:
      return instanceAsCode(value, depth)
  }
}

function symbolAsCode(symbol: symbol): string {
  const { description } = symbol
  if (description === undefined) return 'Symbol()'
  if (Reflect.get(Symbol, description.replace(/^Symbol\./, '')) === symbol) return description
  return `${Symbol.keyFor(symbol) === undefined ? 'Symbol' : 'Symbol.for'}(${quote(description)})`
}

function instanceAsCode(value: object, depth: number): string {
  const prototype = Object.getPrototypeOf(value)
  const made = (text: string): string => `new ${classNameOf(value)}(${quote(text)})`
  if (prototype === URL.prototype || prototype === URLSearchParams.prototype) return made(String(value))
  if (value instanceof Error && isOwn(value))
    return Object.keys(value).length > 0
      ? `Object.assign(${made(value.message)}, ${codeOf({ ...value }, depth)})`
      : made(value.message)
  if (value instanceof ArrayBuffer) return `${codeOf(new Uint8Array(value))}.buffer`
  if (!isBlankFile(value)) throw NO_CODE
  const { size, name, type, lastModified } = value
  return `new File([new Uint8Array(${size})], ${quote(name)}, ${codeOf({ type, lastModified })})`
}

function keyAsCode(key: string | symbol): string {
  if (typeof key === 'symbol') return `[${symbolAsCode(key)}]`
  if (key === '__proto__') return `[${quote(key)}]`
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key)
}
