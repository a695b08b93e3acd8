import { unlessThrown } from '../errors/errors.js'
import { limits } from '../errors/limits.js'
import { isBlankFile } from './blank-files.js'
import { isOwn } from './own-instances.js'
import { classNameOf, isObject, sortOf } from './plain-data.js'
import { braces, quote, show } from './show.js'

/** A value as JavaScript that gives it back. What has no literal, such as a class instance, is shown as anywhere else. */
export function asCode(value: unknown, depth = 0): string {
  if (!isObject(value) || depth > limits.nesting) return show(value)
  const inner = (part: unknown): string => asCode(part, depth + 1)
  const items = (): string => `[${Array.from(value as Iterable<unknown>, inner).join(', ')}]`
  switch (sortOf(value)) {
    case 'array':
      return items()
    case 'object':
      return braces(Object.entries(value).map(([key, part]) => `${keyAsCode(key)}: ${inner(part)}`))
    case 'Date':
      return `new Date(${show((value as Date).toJSON() ?? Number.NaN)})`
    case 'Set':
    case 'Map':
      return `new ${sortOf(value)}(${items()})`
    case 'typed array':
      return `${classNameOf(value)}.from(${items()})`
    default:
      return instanceAsCode(value, depth) ?? show(value)
  }
}

function instanceAsCode(value: object, depth: number): string | undefined {
  const prototype = Object.getPrototypeOf(value)
  const made = (text: string): string => `new ${classNameOf(value)}(${quote(text)})`
  if (prototype === URL.prototype || prototype === URLSearchParams.prototype) return made(String(value))
  if (value instanceof Error && isOwn(value))
    return Object.keys(value).length > 0
      ? `Object.assign(${made(value.message)}, ${asCode({ ...value }, depth)})`
      : made(value.message)
  // One that the property has transferred cannot be read.
  if (value instanceof ArrayBuffer) return unlessThrown(() => `${asCode(new Uint8Array(value))}.buffer`)
  if (!isBlankFile(value)) return undefined
  const { size, name, type, lastModified } = value
  return `new File([new Uint8Array(${size})], ${quote(name)}, ${asCode({ type, lastModified })})`
}

function keyAsCode(key: string): string {
  if (key === '__proto__') return `[${quote(key)}]`
  return /^[A-Za-z_$][\w$]*$/.test(key) ? key : quote(key)
}
