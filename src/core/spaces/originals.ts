import { once } from '../memo.js'
import { sameValue } from '../values/equality.js'
import { copy, isObject } from '../values/plain-data.js'
import { substitute } from '../values/substitute.js'
import { isList, type List } from './list.js'
import { type Space, spacesIn } from './space.js'

/** Copying more than this beforehand would weigh on a passing sweep. */
const MAX_COPIED = 10_000

/** The caller's own objects come back by identity, so a property can change them for good. This keeps them as they were. */
export class Originals {
  /** The lists that hold such objects. */
  private readonly lists: List[] = []
  private readonly copies = new Map<unknown, unknown>()
  private readonly all = once(() => new Set(this.lists.flatMap((list) => objectsIn(list))))

  constructor(root: Space) {
    for (const space of spacesIn(root)) {
      const objects = isList(space) ? objectsIn(space) : []
      if (isList(space) && objects.length > 0) this.lists.push(space)
      if (objects.length + this.copies.size <= MAX_COPIED) for (const object of objects) this.keep(object)
    }
  }

  get isEmpty(): boolean {
    return this.lists.length === 0
  }

  /** The objects that differ from what they were. */
  changes(): { before: unknown; after: unknown }[] {
    return [...this.copies].filter(([after]) => this.hasChanged(after)).map(([after, before]) => ({ before, after }))
  }

  /** `value` with a new copy of what it was in place of each object that has changed. */
  readonly restore = (value: unknown): unknown =>
    this.isEmpty
      ? value
      : substitute(value, (object) => (this.hasChanged(object) ? copy(this.copies.get(object)) : undefined))

  /** `value` with a new copy of what it was in place of each of the caller's objects. */
  detach(value: unknown): unknown {
    return substitute(value, (object) => (this.copies.has(object) ? copy(this.copies.get(object)) : undefined))
  }

  /** Starts to watch the caller's objects in a value, and gives a test of whether one of them has changed. */
  watch(value: unknown): () => boolean {
    const found: object[] = []
    substitute(value, (object) => (this.all().has(object) && found.push(this.keep(object)) ? object : undefined))
    return () => found.some((object) => this.hasChanged(object))
  }

  private keep(object: object): object {
    if (!this.copies.has(object)) this.copies.set(object, copy(object))
    return object
  }

  private hasChanged(object: unknown): boolean {
    return this.copies.has(object) && !sameValue(object, this.copies.get(object))
  }
}

const objectsIn = ({ values, owned }: List): object[] => values.filter(isObject).filter((value) => !owned?.has(value))
