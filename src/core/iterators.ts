import { badArgument } from './arguments.js'
import { openFast } from './compile.js'
import type { Factory, FactoryIterator } from './exhaust.js'
import { type Cursor, openPlain, type Space } from './space.js'

/** Gives our iterators the built-in helpers (`take`, `drop`, …) where the runtime has them. */
const ITERATOR_PROTOTYPE = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]()))

export class Values<T> implements IterableIterator<T> {
  private cursor: Cursor | undefined = undefined

  /** `unopened` is cleared by the first step. */
  constructor(private unopened: Space | undefined) {}

  next(): IteratorResult<T> {
    const { cursor } = this
    const more = cursor?.next() || this.startOrEnd()
    // One result object on every path lets the optimiser do away with it.
    return { value: more ? this.cursor?.value() : undefined, done: !more } as IteratorResult<T>
  }

  [Symbol.iterator](): this {
    return this
  }

  private startOrEnd(): boolean {
    this.cursor = this.unopened && openFast(this.unopened, 0n)
    this.unopened = undefined
    return this.cursor !== undefined
  }
}
Object.setPrototypeOf(Values.prototype, ITERATOR_PROTOTYPE)

/** A cursor that never moves again. */
class Bookmark implements Factory {
  readonly [Symbol.toStringTag] = 'Factory'

  constructor(
    readonly space: Space,
    readonly cursor: Cursor,
  ) {}
}

export class Factories implements FactoryIterator {
  constructor(
    private readonly space: Space,
    private started = false,
    private cursor?: Cursor,
  ) {}

  next(): IteratorResult<Factory> {
    if (!this.started) this.cursor = openPlain(this.space, 0n)
    else if (!this.cursor?.next()) this.cursor = undefined
    this.started = true
    if (!this.cursor) return { value: undefined, done: true }
    return { value: new Bookmark(this.space, this.cursor.clone()), done: false }
  }

  clone(): FactoryIterator {
    return new Factories(this.space, this.started, this.cursor?.clone())
  }

  [Symbol.iterator](): this {
    return this
  }
}
Object.setPrototypeOf(Factories.prototype, ITERATOR_PROTOTYPE)

export function valueOfFactory(space: Space, factory: Factory): unknown {
  if (factory instanceof Bookmark && factory.space === space) return factory.cursor.value()
  const got = factory instanceof Bookmark ? 'a factory of another instance' : factory
  throw badArgument('fromFactory(factory)', "one of this instance's factories()", got)
}
