// A value whose parts are chosen as they are read. Objects and arrays are proxies over a shell that starts empty:
//
//   const order = lazyValue(root, watcher)   chooses nothing
//   order.paid                               chooses paid
//   'note' in order                          chooses whether note is there, and not what it is
//   order.items.length                       chooses the length, and no element

import { memoize } from '../memo.js'
import { mayHave } from '../overlap/may-overlap.js'
import { isRecordLayout } from '../spaces/layout.js'
import { unchanged } from '../spaces/mapped.js'
import { isProduct, type Product } from '../spaces/product.js'
import type { Space } from '../spaces/space.js'
import { structureOf } from '../spaces/structure.js'
import { absent } from '../values/markers.js'
import { isCalledByObjectKeys } from './object-keys.js'
import type { Choose, Part } from './part.js'
import { partsOf } from './relaxed.js'

export interface Watcher {
  readonly choose: Choose
  /** Asked before a part is handed out as a proxy. If it says no, the part is chosen whole. */
  mayStayLazy?(part: Part): boolean
  /** Told of the first look into each proxy. */
  onOpen?(): void
  onWholeRead?(how: WholeRead): void
  /** Told of each part that is handed out as it is. */
  onPart?(value: unknown): void
}

/** What is done to an object by code that goes on to read all of it. */
export type WholeRead = 'listed' | 'frozen'

/** Whether the values of a space are objects or arrays that can be put together key by key. */
const isSplittable: (space: Space) => boolean = memoize((space) => {
  if (isProduct(space)) return space.layout.kind === 'record' || space.layout.kind === 'tuple'
  if (space.sort !== 'object' && space.sort !== 'array') return false
  const parts = isChosenWhole(space) ? [] : partsOf(space)
  return parts.length > 0 && parts.every(isSplittable)
})

/** True of a map, a string or a function, which have parts that cannot be read apart. */
export function isChosenWhole(whole: Space): boolean {
  const space = structureOf(whole)
  return space.kind === 'conversion' ? space.inverse !== unchanged : space.kind === 'product' && !isSplittable(space)
}

export function lazyValue(part: Part, watcher: Watcher): unknown {
  const { listed, role, space } = part
  if (role.kind !== 'leaf' && isSplittable(space)) {
    if (watcher.mayStayLazy?.(part) !== false) return new LazyContainer(part, watcher).proxy
  } else if (role.kind !== 'leaf' && !isChosenWhole(space))
    return lazyValue(part.child(part.memberIn(watcher.choose)), watcher)
  const value = listed && role.kind === 'leaf' ? listed[part.memberIn(watcher.choose)] : part.valueIn(watcher.choose)
  watcher.onPart?.(value)
  return value
}

const INSPECT = Symbol.for('nodejs.util.inspect.custom')

// Node's `inspect` looks past the traps, at the shell. It calls these on the proxy, so that printing reads the value.
class ObjectShell {
  [INSPECT](): unknown {
    return { ...this }
  }
}

class ArrayShell extends Array {
  [INSPECT](): unknown {
    return Array.from(this)
  }
}

/** Stands in the shell for a value that is there, but has not been read. */
const UNREAD = Symbol('unread')

type Key = string | symbol

class LazyContainer implements ProxyHandler<object> {
  readonly proxy: object
  /** The product that it turned out to be, and the position of each key. */
  private form: Form | undefined
  /** By position: whether the shell has taken over the key, and if so whether it is still in its first place. */
  private states: ('kept' | 'gone')[] | undefined
  /** How many of the next descriptors `Object.keys` asks for, which shows them to nobody. */
  private unseenDescriptors = 0
  private hasOwnPrototype = false

  constructor(
    private readonly part: Part,
    private readonly watcher: Watcher,
  ) {
    this.proxy = new Proxy(part.space.sort === 'array' ? new ArrayShell() : new ObjectShell(), this)
  }

  get(shell: object, key: Key, receiver: unknown): unknown {
    const { product, positions } = this.formOf(shell)
    const position = positions.get(key)
    if (position !== undefined && !this.states?.[position]) {
      const field = product.child(position)
      // A listed value is the same at each read, so the shell need not hold it.
      const value = field.listed ? lazyValue(field, this.watcher) : absent
      if (value !== absent) return value
    }
    return Reflect.get(this.holds(shell, key, true) ? shell : (this.getPrototypeOf(shell) ?? {}), key, receiver)
  }

  has(shell: object, key: Key): boolean {
    return this.holds(shell, key, false) || key in (this.getPrototypeOf(shell) ?? Object.create(null))
  }

  getOwnPropertyDescriptor(shell: object, key: Key): PropertyDescriptor | undefined {
    const isSeen = this.unseenDescriptors-- <= 0
    this.holds(shell, key, isSeen)
    return Reflect.getOwnPropertyDescriptor(shell, key)
  }

  ownKeys(shell: object): Key[] {
    const { positions } = this.formOf(shell)
    this.watcher.onWholeRead?.('listed')
    const ordered = Object.create(null)
    for (const [key, position] of positions)
      if (this.holds(shell, key, false) && this.states?.[position] === 'kept') ordered[key] = true
    for (const key of Reflect.ownKeys(shell)) ordered[key] = true
    const keys = Reflect.ownKeys(ordered)
    this.unseenDescriptors = isCalledByObjectKeys(this.ownKeys)
      ? keys.filter((key) => typeof key === 'string').length
      : 0
    return keys
  }

  set(shell: object, key: Key, value: unknown, receiver: unknown): boolean {
    const isHeld = this.holds(shell, key, false)
    // The value that is overwritten stays unread.
    if (isHeld && receiver === this.proxy && Reflect.getOwnPropertyDescriptor(shell, key)?.value === UNREAD)
      return Reflect.set(shell, key, value)
    return Reflect.set(isHeld ? shell : (this.getPrototypeOf(shell) ?? {}), key, value, receiver)
  }

  defineProperty(shell: object, key: Key, descriptor: PropertyDescriptor): boolean {
    this.holds(shell, key, true)
    if (key !== 'length' || !Array.isArray(shell)) return Reflect.defineProperty(shell, key, descriptor)
    // A shorter length deletes elements, which must not come back when they are first read.
    for (const index of this.formOf(shell).positions.keys()) this.holds(shell, index, false)
    return Reflect.defineProperty(shell, key, descriptor)
  }

  deleteProperty(shell: object, key: Key): boolean {
    const position = this.formOf(shell).positions.get(key)
    if (!Reflect.deleteProperty(shell, key)) return false
    if (position !== undefined) this.mark(position, 'gone')
    return true
  }

  getPrototypeOf(shell: object): object | null {
    if (this.hasOwnPrototype) return Reflect.getPrototypeOf(shell)
    return Array.isArray(shell) ? Array.prototype : Object.prototype
  }

  setPrototypeOf(shell: object, prototype: object | null): boolean {
    // From here on `inspect` sees the shell as it is.
    for (const key of this.formOf(shell).positions.keys()) this.holds(shell, key, true)
    this.hasOwnPrototype = true
    return Reflect.setPrototypeOf(shell, prototype)
  }

  preventExtensions(shell: object): boolean {
    this.watcher.onWholeRead?.('frozen')
    return this.setPrototypeOf(shell, this.getPrototypeOf(shell)) && Reflect.preventExtensions(shell)
  }

  private formOf(shell: object): Form {
    if (this.form) return this.form
    this.watcher.onOpen?.()
    let product = this.part
    while (product.role.kind !== 'product') product = product.child(product.memberIn(this.watcher.choose))
    if (Array.isArray(shell)) shell.length = product.role.width
    this.form = { product, positions: positionsIn(product.role) }
    return this.form
  }

  /** Whether the value has `key`. The shell has it afterwards, with its value if that is wanted. */
  private holds(shell: object, key: Key, wantsValue: boolean): boolean {
    const { product, positions } = this.formOf(shell)
    const position = positions.get(key)
    if (position === undefined) return Object.hasOwn(shell, key)
    if (!this.states?.[position]) {
      const isPresent = isPresentIn(product.child(position), this.watcher.choose)
      this.mark(position, isPresent ? 'kept' : 'gone')
      if (isPresent)
        Object.defineProperty(shell, key, { value: UNREAD, writable: true, enumerable: true, configurable: true })
    }
    const descriptor = Reflect.getOwnPropertyDescriptor(shell, key)
    if (wantsValue && descriptor?.value === UNREAD)
      Reflect.set(shell, key, lazyValue(product.child(position), this.watcher))
    return descriptor !== undefined
  }

  private mark(position: number, state: 'kept' | 'gone'): void {
    this.states ??= []
    this.states[position] = state
  }
}

interface Form {
  readonly product: Part
  readonly positions: ReadonlyMap<Key, number>
}

const positionsIn = memoize(({ layout, width }: Product): Form['positions'] => {
  const keyAt = (position: number): string =>
    isRecordLayout(layout) ? layout.keys[position] : String(layout.backwards ? width - 1 - position : position)
  return new Map(Array.from({ length: width }, (_, position) => [keyAt(position), position]))
})

const mayBeAbsent = memoize((space: Space): boolean => mayHave(space, absent))

function isPresentIn(field: Part, choose: Choose): boolean {
  if (!mayBeAbsent(field.space)) return true
  if (field.role.kind === 'sum') return isPresentIn(field.child(field.memberIn(choose)), choose)
  return field.valueIn(choose) !== absent
}
