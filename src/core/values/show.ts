import { absent, casesOf, isLabel } from './markers.js'
import { isOwn } from './own-instances.js'
import { classNameOf, hasIdentity, isPlainObject, keysOf, read, sortOf, UNREADABLE } from './plain-data.js'

const MAX_DEPTH_SHOWN = 600
const MAX_OBJECTS_SHOWN = 100_000

/** The most characters of one value in the report of a failure. */
export const MAX_SHOWN = 2000

/** Characters that break a line, move the cursor or cannot be seen. Joiners stay, for emoji and Persian. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u00ad\u200b\u200e\u200f\u2028-\u202e\u2060-\u2069\ufeff]/gu

/** `text` on one line, with control characters spelt out. */
export function oneLine(text: string): string {
  return text.replace(UNPRINTABLE, (character) =>
    character < ' '
      ? JSON.stringify(character).slice(1, -1)
      : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

export const quote = (text: string): string => oneLine(JSON.stringify(text))

/** The one way that titles, tables and errors show a value. Users store this text, so it never changes. */
export function show(root: unknown): string {
  if (!hasIdentity(root)) return showPrimitive(root)
  const ancestors = new Set<object>()
  let objectsLeft = MAX_OBJECTS_SHOWN
  const inner = (value: unknown): string => {
    if (!hasIdentity(value)) return showPrimitive(value)
    if (ancestors.has(value)) return '[Circular]'
    if (ancestors.size > MAX_DEPTH_SHOWN || objectsLeft-- < 0) return '…'
    ancestors.add(value)
    try {
      return showObject(value, inner)
    } catch {
      return '[Unreadable]'
    } finally {
      ancestors.delete(value)
    }
  }
  return inner(root)
}

/** `show`, cut to fit inside a sentence. */
export function brief(value: unknown): string {
  return cut(show(value), BRIEF_LENGTH)
}

const BRIEF_LENGTH = 80

/** The name of a schema, for a message. A JSON pointer is of no use if it is cut. */
export const briefName = (name: string): string => oneLine(cut(name, name.includes('#') ? POINTER_LENGTH : NAME_LENGTH))

const NAME_LENGTH = 60
const POINTER_LENGTH = 300

/** At most `length` code units of `text`, never half of a surrogate pair, then an ellipsis. */
export function cut(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/\p{Cs}$/u, '')}…`
}

/** What was thrown, as one would read it: `TypeError: no such key`. */
export function showThrown(thrown: unknown): string {
  const [name, message] = ['name', 'message'].map((key) => read(Object(thrown), key))
  return typeof name === 'string' && typeof message === 'string' ? `${name}: ${message}` : show(thrown)
}

const FIELDS_OF_VARIANT = new Map<unknown, string[]>(
  Object.entries({ None: [], Some: ['value'], Left: ['left'], Right: ['right'], Both: ['left', 'right'] }),
)

export const VARIANT_TAGS: readonly unknown[] = [...FIELDS_OF_VARIANT.keys()]

/** The name and contents of an fp-ts Option, Either or These. */
export function variantOf(value: unknown): [name: string, ...contents: unknown[]] | undefined {
  if (!isPlainObject(value)) return undefined
  const tag = read(value, '_tag')
  const fields = FIELDS_OF_VARIANT.get(tag)
  if (!fields?.every((key) => Object.hasOwn(value, key)) || keysOf(value).length !== fields.length + 1) return undefined
  return [String(tag).toLowerCase(), ...fields.map((key) => read(value, key))]
}

function showPrimitive(value: unknown): string {
  if (typeof value === 'string') return quote(value)
  if (typeof value === 'bigint') return `${value}n`
  if (typeof value !== 'symbol') return Object.is(value, -0) ? '-0' : String(value)
  if (value === absent) return 'absent'
  return value === UNREADABLE ? '[Unreadable]' : oneLine(String(value))
}

function showObject(value: object, inner: (value: unknown) => string): string {
  if (isLabel(value)) return oneLine(value.text)
  const variant = variantOf(value)
  if (variant) return variant.length === 1 ? variant[0] : `${variant[0]}(${variant.slice(1).map(inner).join(', ')})`

  const items = (): string[] => Array.from(value as Iterable<unknown>, inner)
  const arrows = (pairs: Iterable<readonly [unknown, unknown]>): string =>
    braces(Array.from(pairs, ([from, to]) => `${inner(from)} => ${inner(to)}`))
  const fields = (): string => braces(keysOf(value).map((key) => `${showKey(key)}: ${inner(read(value, key))}`))
  const name = oneLine(classNameOf(value))
  switch (sortOf(value)) {
    case 'object':
      return fields()
    case 'array':
      return `[${items().join(', ')}]`
    case 'typed array':
      return `${name} [${items().join(', ')}]`
    case 'Set':
      return `Set ${braces(items())}`
    case 'Map':
      return `Map ${arrows(value as Map<unknown, unknown>)}`
    case 'Date':
      return `Date(${inner((value as Date).toJSON() ?? Number.NaN)})`
    case 'RegExp':
      return oneLine(String(value))
    case 'function': {
      const cases = casesOf(value)
      return cases ? `fn ${arrows(cases)}` : `[Function ${oneLine(String(read(value, 'name') || 'anonymous'))}]`
    }
    default:
      if (value instanceof ArrayBuffer && showsBytes(value)) return `${name} [${new Uint8Array(value).join(', ')}]`
      if (typeof read(value, 'stack') === 'string') return `${name}(${inner(read(value, 'message'))})`
      // A class with no public fields, such as URL, may still say what it holds.
      if (keysOf(value).length === 0 && !String(value).startsWith('[object ')) return `${name}(${quote(String(value))})`
      return `${name} ${fields()}`.trimStart()
  }
}

/** Titles that users store have `ArrayBuffer {}` for their own buffers, and for the single zero of `boundaries`. */
const showsBytes = (buffer: ArrayBuffer): boolean => isOwn(buffer) && String(new Uint8Array(buffer)) !== '0'

export function showKey(key: string | symbol): string {
  if (typeof key === 'symbol') return `[${showPrimitive(key)}]`
  return /^[\p{L}\p{N}_$]+$/u.test(key) ? key : quote(key)
}

export const braces = (items: readonly string[]): string => (items.length === 0 ? '{}' : `{ ${items.join(', ')} }`)
