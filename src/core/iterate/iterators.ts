import { badArgument } from '../errors/arguments.js'
import type { Factory, FactoryIterator } from '../exhaust.js'
import { memoize } from '../memo.js'
import { type Cursor, openPlain, type Space } from '../spaces/space.js'
import { identityOf } from '../values/equality.js'
import { compileClass, openFast } from './compile.js'

/** Gives our iterators the built-in helpers (`take`, `drop`, …) where the runtime has them. */
const ITERATOR_PROTOTYPE = Object.getPrototypeOf(Object.getPrototypeOf([][Symbol.iterator]()))

class Values<T> implements IterableIterator<T> {
  private started = false

  constructor(private cursor: Cursor | undefined) {}

  next(): IteratorResult<T> {
    if (this.started && !this.cursor?.next()) this.cursor = undefined
    this.started = true
    return this.cursor ? { value: this.cursor.value() as T, done: false } : { value: undefined, done: true }
  }

  [Symbol.iterator](): this {
    return this
  }
}
Object.setPrototypeOf(Values.prototype, ITERATOR_PROTOTYPE)

/** `Values` anew for each class of cursor. With one target for each call, a `for...of` loop can take it all in. */
const valuesClassFor = memoize((cursorClass: object): typeof Values => {
  const Compiled = compileClass<typeof Values>(`class /* ${identityOf(cursorClass)} */ {
    constructor(cursor) { this.cursor = cursor; this.phase = 0 }
    next() {
      const more = this.phase === 1 ? this.cursor.next() : this.phase === 0
      this.phase = more ? 1 : 2
      return { value: more ? this.cursor.value() : undefined, done: !more }
    }
  }`)
  if (Compiled) Object.setPrototypeOf(Compiled.prototype, Values.prototype)
  return Compiled ?? Values
})

export function valuesOf<T>(space: Space): IterableIterator<T> {
  const cursor = openFast(space, 0n)
  return new (cursor ? valuesClassFor(cursor.constructor) : Values)<T>(cursor)
}

/** A cursor that never moves again. */
class Bookmark implements Factory {
  readonly [Symbol.toStringTag] = 'Factory'

  constructor(
    readonly space: Space,
    readonly cursor: Cursor,
  ) {}
}

/** Registered, so that each build finds the space behind the other's factories. */
const FACTORIES_OF = Symbol.for('exhaust-ts.factories-of')

export class Factories implements FactoryIterator {
  constructor(
    private readonly space: Space,
    private started = false,
    private cursor?: Cursor,
  ) {}

  get [FACTORIES_OF](): Space {
    return this.space
  }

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

export const spaceOfFactories = (iterable: Iterable<unknown>): Space | undefined =>
  Reflect.get(Object(iterable), FACTORIES_OF)

export function valueOfFactory(space: Space, factory: Factory): unknown {
  if (factory instanceof Bookmark && factory.space === space) return factory.cursor.value()
  const got = factory instanceof Bookmark ? 'a factory of another instance' : factory
  throw badArgument('fromFactory(factory)', "one of this instance's factories()", got)
}
