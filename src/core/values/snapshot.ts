// How some objects were at one time, so that a change to them can be seen, and undone where they stand.

import { unlessThrown } from '../errors/errors.js'
import { isObject, isPromise, keysOf, read, type Sort, sortOf } from './plain-data.js'
import { privateStateOf } from './private-state.js'
import { show } from './show.js'

/** How many more fields and elements may be noted. What lies beyond is left unwatched. */
export interface Allowance {
  left: number
}

/** One object, without those inside it. */
interface Note {
  readonly object: object
  readonly sort: Sort
  readonly keys: readonly (string | symbol)[]
  readonly fields: readonly unknown[]
  readonly contents: readonly unknown[]
}

const NONE: readonly never[] = []

export class Snapshot {
  readonly objects = new Set<object>()
  /** The class instances that it did not enter. */
  readonly instances: object[] = []
  /** The allowance was enough for all of it. */
  isWhole = true
  private readonly notes: Note[] = []

  constructor(root: unknown, allowance: Allowance, entersInstances: boolean) {
    if (isObject(root)) this.objects.add(root)
    for (const object of this.objects) {
      const sort = sortOf(object)
      if (sort === 'instance' && !entersInstances) this.instances.push(object)
      else if (sizeOf(object, sort) < allowance.left) this.note(object, sort, allowance)
      else this.isWhole = false
    }
  }

  get hasChanged(): boolean {
    return this.notes.some(hasChanged)
  }

  /** The objects that are no longer what they were. */
  changed(): object[] {
    return this.notes.filter(hasChanged).map(({ object }) => object)
  }

  /** Undoes each change that it can. A private field, or an object that has been frozen since, stays as it is. */
  putBack(): void {
    for (const note of this.notes.filter(hasChanged)) unlessThrown(() => putBack(note))
  }

  /** Whether it holds work that is under way. Node's timers, sockets and processes all have `unref`. */
  get isRunning(): boolean {
    return [...this.objects].some((object) => isPromise(object) || typeof read(object, 'unref') === 'function')
  }

  private note(object: object, sort: Sort, allowance: Allowance): void {
    const keys = keysAt(object, sort)
    const fields = fieldsAt(object, keys)
    const contents = contentsOf(object, sort)
    this.notes.push({ object, sort, keys, fields, contents })
    allowance.left -= 1 + keys.length + contents.length
    for (const part of fields) if (isObject(part)) this.objects.add(part)
    for (const part of contents) if (isObject(part)) this.objects.add(part)
  }
}

const isListLike = (sort: Sort): boolean => sort === 'array' || sort === 'typed array'

const keysAt = (object: object, sort: Sort): readonly (string | symbol)[] => (isListLike(sort) ? NONE : keysOf(object))

const sizeOf = (object: object, sort: Sort): number =>
  isListLike(sort) ? Object(object).length : sort === 'Set' || sort === 'Map' ? Object(object).size : 0

/** What an object holds apart from its fields. */
function contentsOf(object: object, sort: Sort): readonly unknown[] {
  switch (sort) {
    case 'array':
    case 'typed array':
    case 'Set':
      return Array.from(object as Iterable<unknown>)
    case 'Map':
      return [...(object as Map<unknown, unknown>)].flat()
    case 'Date':
      return [object.valueOf()]
    case 'RegExp':
      return [read(object, 'lastIndex')]
    case 'instance': {
      const shown =
        object instanceof ArrayBuffer ? [object.byteLength && new Uint8Array(object)] : privateStateOf(object)
      return shown.length > 0 ? [show(shown)] : NONE
    }
    default:
      return NONE
  }
}

/** Taking them all at once is much the quicker way, but that leaves out symbols, and a getter may throw. */
function fieldsAt(object: object, keys: Note['keys']): readonly unknown[] {
  const fields = keys.length === 0 ? NONE : unlessThrown(() => Object.values(object))
  return fields?.length === keys.length ? fields : keys.map((key) => read(object, key))
}

function areSame(a: readonly unknown[], b: readonly unknown[]): boolean {
  if (a.length !== b.length) return false
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false
  return true
}

/** A getter may give another value each time. A mock is the test's own doing, and some objects make theirs when asked. */
function isData(object: object, key: string | symbol): boolean {
  const { get, value } = Object.getOwnPropertyDescriptor(object, key) ?? {}
  return !get && !(typeof value === 'function' && read(value, '_isMockFunction') === true)
}

function hasChanged({ object, sort, keys, fields, contents }: Note): boolean {
  if (!areSame(contents, contentsOf(object, sort))) return true
  const keysNow = keysAt(object, sort)
  if (areSame(keys, keysNow) && areSame(fields, fieldsAt(object, keys))) return false
  if (keys.some((key, position) => !Object.is(read(object, key), fields[position]) && isData(object, key))) return true
  const ofData = (all: Note['keys']): Note['keys'] => all.filter((key) => isData(object, key))
  return !areSame(ofData(keys), ofData(keysNow))
}

function putBack({ object, sort, keys, fields, contents }: Note): void {
  const target = Object(object)
  if (sort === 'Set' || sort === 'Map') target.clear()
  if (sort === 'Set') for (const member of contents) target.add(member)
  if (sort === 'Map') for (let i = 0; i < contents.length; i += 2) target.set(contents[i], contents[i + 1])
  if (sort === 'array') target.length = contents.length
  if (isListLike(sort)) Object.assign(target, contents)
  if (sort === 'Date') target.setTime(contents[0])
  if (sort === 'RegExp') target.lastIndex = contents[0]

  // Keys can only be put in their old order by taking them out.
  const keysNow = keysAt(object, sort)
  const firstMoved = keysNow.findIndex((key, position) => key !== keys[position])
  for (const key of firstMoved < 0 ? [] : keysNow.slice(firstMoved)) if (isData(object, key)) delete target[key]
  for (const [position, key] of keys.entries()) {
    const asNew = Object.hasOwn(object, key) ? {} : { writable: true, enumerable: true, configurable: true }
    if (isData(object, key)) Object.defineProperty(object, key, { ...asNew, value: fields[position] })
  }
}
