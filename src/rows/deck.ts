import type { Random } from '../core/numbers/random.js'

/** The first of each list, then the second of each, and so on. */
export function* inTurns<T>(lists: readonly Iterable<T>[]): Iterable<T> {
  const queue = lists.map((list) => list[Symbol.iterator]())
  for (const iterator of queue) {
    const { done, value } = iterator.next()
    if (done) continue
    yield value
    queue.push(iterator)
  }
}

/** Deals each item once before any comes again: first in their order and only as needed, and after that shuffled. */
export class Deck<T> {
  private readonly dealt: T[] = []
  private left: T[] = []
  private fresh: Iterator<T> | undefined

  constructor(
    items: Iterable<T>,
    private readonly random: Random,
  ) {
    this.fresh = items[Symbol.iterator]()
  }

  /** Whether some item may not have been dealt yet. */
  get isFresh(): boolean {
    return this.fresh !== undefined
  }

  /** An item that has not been dealt yet. */
  dealFresh(): T | undefined {
    const next = this.fresh?.next()
    if (!next || next.done) {
      this.fresh = undefined
      return undefined
    }
    this.dealt.push(next.value)
    return next.value
  }

  /** `undefined` only if there are no items. */
  deal(): T | undefined {
    const fresh = this.dealFresh()
    if (fresh !== undefined) return fresh
    if (this.left.length === 0) this.left = this.random.shuffled(this.dealt)
    return this.left.pop()
  }
}
