import { requireFunction, requireInteger, requireItems, requireSize } from '../core/errors/arguments.js'
import type { SourceOf } from '../core/exhaust.js'
import type { SpaceReader } from '../core/instance.js'
import { spaceIfInstance } from '../core/instance.js'
import { instanceOf } from '../derive/exhaust.js'
import { permutations } from './permutations.js'

/**
 * The choices that a body of `choices` or `generate` can make. Each takes all its answers over the runs.
 * @example
 * const die = (g: Chooser) => g.int(1, 6)
 * generate(die).count() // 6n
 */
export interface Chooser {
  /** 0 to `max`. */
  upTo(max: number): number
  /** `min` to `max`. */
  int(min: number, max: number): number
  flip(): boolean
  pick<const T>(items: Iterable<T>): T
  /** A value of a source. A schema is derived once, however often it is drawn from. */
  draw<const T>(source: SourceOf<T>): T
  /** An array of each length up to `maxLength`. */
  array<T>(maxLength: number, element: () => T): T[]
  /** Some of the items, in their order. */
  subset<const T>(items: Iterable<T>): T[]
  permutation<const T>(items: Iterable<T>): T[]
}

const SMALL_MINS = 256
const intQuestions: string[] = []

/** The question of `g.int`. Kept texts are compared at once, where new ones are compared letter by letter. */
function intFrom(min: number): string {
  const question = intQuestions[min] ?? `g.int(${min}, …)`
  if (min >= 0 && min < SMALL_MINS) intQuestions[min] = question
  return question
}

/** `choose` gives the number of an answer to a question. */
export function chooser(choose: (question: string, answers: number) => number, read: SpaceReader): Chooser {
  const between = (question: string, min: number, max: number): number => {
    // The texts of a refusal cost more than the choice, so they are only made for one.
    if (!Number.isSafeInteger(max)) requireInteger(`The max of ${question}`, max)
    if (!Number.isSafeInteger(min)) requireInteger(`The min of ${question}`, min)
    return min + choose(question, Math.max(Number(max) - Number(min) + 1, 0))
  }
  const itemsOf = <T>(where: string, items: Iterable<T>): T[] => {
    const all = requireItems(where, items)
    // Reading an instance tells `generate` where its values come from.
    if (spaceIfInstance(items)) read(where, items)
    return all
  }
  return {
    upTo: (max) => between('g.upTo', 0, max),
    int: (min, max) => between(intFrom(min), min, max),
    flip: () => choose('g.flip', 2) === 1,
    pick(items) {
      const pool = Array.isArray(items) ? items : itemsOf('g.pick(items)', items)
      return pool[choose('g.pick', pool.length)]
    },
    draw<T>(source: SourceOf<T>): T {
      const instance = instanceOf<T>(read('g.draw(source)', source))
      return instance.at(choose('g.draw', Number(instance.count())))
    },
    array(maxLength, element) {
      requireFunction('The element of g.array', element)
      const length = choose('g.array', requireSize('The maxLength of g.array', maxLength) + 1)
      return Array.from({ length }, () => element())
    },
    subset: (items) => itemsOf('g.subset(items)', items).filter(() => choose('g.subset', 2) === 1),
    permutation(items) {
      const orders = permutations(itemsOf('g.permutation(items)', items))
      return orders.at(choose('g.permutation', Number(orders.count())))
    },
  }
}
