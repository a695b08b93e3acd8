import { ExhaustError, unlessThrown } from '../../../core/errors/errors.js'
import { isObject, read } from '../../../core/values/plain-data.js'
import { oneLine } from '../../../core/values/show.js'
import { metaSchemaAt } from './meta-schemas.js'

/** A place in a document. */
export interface Location {
  readonly value: unknown
  /** For messages: the document's address, if it is not the main one, and a JSON pointer. */
  readonly pointer: string
  /** The address against which the references in it are resolved. */
  readonly base: string
}

const MAIN = 'exhaust://main/schema'

/** Under these keys stands data, in which `$id` means nothing. */
const DATA_KEYWORDS = ['const', 'enum', 'default', 'examples', 'example']
/** Under these stand schemas by name, and a name may look like a keyword. */
const MAPS_OF_SCHEMAS = ['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions']

export const malformed = (pointer: string, problem: string): ExhaustError =>
  new ExhaustError('INVALID', `The JSON Schema at ${oneLine(pointer)} ${problem}.`, [pointer])

export const pointerTo = (pointer: string, key: string | number): string =>
  `${pointer}/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`

/** A base such as `urn:x` resolves nothing but fragments, so other addresses are then taken from the main one. */
function absolute(reference: string, base: string): string | undefined {
  if (reference === '' || reference.startsWith('#')) return base.split('#')[0] + reference
  return [base, MAIN].map((from) => unlessThrown(() => new URL(reference, from).href)).find(Boolean)
}

export function childOf({ value, pointer, base }: Location, key: string | number): Location {
  const child = isObject(value) && Object.hasOwn(value, key) ? read(value, key) : undefined
  return located(child, pointerTo(pointer, key), base)
}

function located(value: unknown, pointer: string, outerBase: string): Location {
  const id = isObject(value) ? read(value, '$id') : undefined
  const base = typeof id === 'string' ? absolute(id, outerBase)?.split('#')[0] : undefined
  return { value, pointer, base: base ?? outerBase }
}

/** The documents that a schema may refer to. Nothing is ever fetched. */
export class Documents {
  readonly main: Location
  private readonly byAddress = new Map<string, Location>()
  /** For each resource, its `$dynamicAnchor`s. */
  private readonly dynamicAnchors = new Map<string, Map<string, Location>>()

  constructor(main: unknown, others: Readonly<Record<string, unknown>>) {
    this.main = located(main, '#', MAIN)
    this.add(main, '', MAIN)
    for (const [address, document] of Object.entries(others)) {
      this.add(document, address, absolute(address, this.main.base)?.split('#')[0] ?? address)
    }
  }

  dynamicAnchorsIn(base: string): ReadonlyMap<string, Location> {
    return this.dynamicAnchors.get(base) ?? new Map()
  }

  resolve(reference: string, base: string): Location | undefined {
    const [address, fragment = ''] = absolute(reference, base)?.split(/#(.*)/s) ?? ['']
    const text = unlessThrown(() => decodeURIComponent(fragment)) ?? fragment
    if (text !== '' && !text.startsWith('/')) return this.byAddress.get(`${address}#${text}`)
    const keys = keysOfPointer(text)
    const start = this.byAddress.get(address) ?? this.metaSchemaAt(address)
    const found = start && keys.reduce(childOf, start)
    return found?.value === undefined ? undefined : found
  }

  private metaSchemaAt(address: string): Location | undefined {
    const schema = metaSchemaAt(address)
    return schema && this.add(schema, address, address)
  }

  private add(document: unknown, name: string, address: string): Location {
    const root = located(document, `${name}#`, address)
    this.register(address, root)
    const seen = new Set<unknown>()
    const pending = [{ location: root, holdsNames: false }]
    for (const { location, holdsNames } of pending) {
      const { value } = location
      if (!isObject(value) || seen.size === seen.add(value).size) continue
      if (!holdsNames) this.index(location, value)
      for (const key of Object.keys(value)) {
        if (isObject(read(value, key)) && (holdsNames || !DATA_KEYWORDS.includes(key)))
          pending.push({ location: childOf(location, key), holdsNames: !holdsNames && MAPS_OF_SCHEMAS.includes(key) })
      }
    }
    return root
  }

  private index(location: Location, schema: object): void {
    const { base } = location
    const [id, anchor, dynamicAnchor] = ['$id', '$anchor', '$dynamicAnchor'].map((key) => read(schema, key))
    if (typeof id === 'string') this.register(base, location)
    // Draft 4 calls it `id`. Many documents use that key as a mere label, so it names a place and changes no base.
    const oldId = read(schema, 'id')
    for (const from of typeof oldId === 'string' && id === undefined
      ? [base, absolute(String(Object(this.main.value).id), base) ?? base]
      : [])
      this.register(absolute(String(oldId), from)?.replace(/#$/, '') ?? base, location)
    // In draft 7 an anchor is an `$id` that is a fragment.
    const names = [anchor, dynamicAnchor, typeof id === 'string' ? id.split('#')[1] : undefined]
    for (const name of names) if (name && typeof name === 'string') this.register(`${base}#${name}`, location)
    const dynamic = read(schema, '$recursiveAnchor') === true ? '' : dynamicAnchor
    if (typeof dynamic === 'string')
      this.dynamicAnchors.set(base, new Map(this.dynamicAnchorsIn(base)).set(dynamic, location))
  }

  private register(address: string, location: Location): void {
    if (!this.byAddress.has(address)) this.byAddress.set(address, location)
  }
}

const keysOfPointer = (pointer: string): string[] =>
  pointer
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'))

export const valueAtPointer = (root: unknown, pointer: string): unknown =>
  keysOfPointer(pointer).reduce((part, key) => Object(part)[key], root)
