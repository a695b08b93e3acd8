// Walks a schema beside one valid input, and breaks that input at each place in each way:
//
//   { name: 'a', age: 1 }    name    missing, null, wrong type
//                            age     missing, null, wrong type, below the minimum, not an integer
//
// A member of a union, an optional key or an element that the input lacks is first put in, with a valid value.

import { counted, overLimit } from '../../core/errors/limits.js'
import { hashValue, identityOf } from '../../core/values/equality.js'
import { absent } from '../../core/values/markers.js'
import { isPlainObject, sortOf } from '../../core/values/plain-data.js'
import { show } from '../../core/values/show.js'
import { append } from '../../core/values/value-map.js'
import { leafOf } from '../combine.js'
import type { Test } from '../leaves/leaves.js'
import type { Settings } from '../options/options.js'
import { sent } from '../readers/wire.js'
import type { Reader } from '../shapes/shape.js'
import { type Node, nodesIn, ofKind, type Shape, type ShapeOf } from '../shapes/shape.js'
import {
  breakArray,
  breakCollection,
  breakDictionary,
  breakKey,
  breakStruct,
  type Finder,
} from './broken-containers.js'
import { Examples, readerOfFullInputs, type Spot } from './examples.js'

/** An input that is wrong at `steps`, and right everywhere else. */
export interface Mistake {
  readonly input: unknown
  readonly steps: string
  readonly reason: string
  /** What stands at the place, for a title. */
  readonly found: unknown
  /** The same input with another value at the place. */
  embed(value: unknown): unknown
  /** It was found in the second pass, and has no say in the titles of the first. */
  readonly isLate: boolean
  /** It was found in the third pass, and goes after all others of its list. */
  readonly isLast?: boolean
}

const WRONG_TYPES = [true, 0, 'a', [], {}]

const MAX_MISTAKES = 1_000_000
/** On demand a schema may be of any size. Past so many mistakes, an object that was broken at one path is left at others. */
const MISTAKES_BEFORE_SHARING = 1000

/** How many values are tried, to find one that breaks a refinement. */
const RULE_PROBES = 64

/** The kinds of shape whose nodes speak of the same place. */
const IN_PLACE: readonly Shape['kind'][] = ['alias', 'defined', 'refinement', 'intersection', 'union', 'recursion']

export class MistakeFinder implements Finder {
  private readonly mistakes: Mistake[] = []
  /** Users store indices, so the ways of being wrong that take a search wait for a second pass. */
  private readonly lateWork: (() => void)[] = []
  private readonly lastWork: (() => void)[] = []
  private isLate = false
  private isLast = false
  private readonly brokenObjects = new Set<Shape>()
  /** The values that were put at each place. */
  private readonly foundAt = new Map<string, unknown[]>()
  private readonly visits = new Set<string>()
  private readonly seen = new Set<string>()
  readonly examples: Examples

  /** Only inputs that `canBeSent` are started from, or kept. */
  constructor(
    private readonly root: Node,
    private readonly settings: Settings,
    private readonly canBeSent: Test = () => true,
    private readonly read: Reader = readerOfFullInputs(settings),
  ) {
    this.examples = new Examples(root, settings, canBeSent, read)
  }

  find(): Mistake[] {
    this.visit(this.root, { steps: '', embed: (value) => value }, [])
    this.isLate = true
    for (const work of this.lateWork) work()
    this.isLast = true
    for (const work of this.lastWork) work()
    return this.mistakes
  }

  late(work: () => void): void {
    this.lateWork.push(work)
  }

  tooLongAtLast(place: Spot, make: () => unknown): void {
    this.lastWork.push(() => {
      const isKnown = this.mistakes.some(({ steps, reason }) => steps === place.steps && reason === 'too long')
      const value = isKnown ? undefined : make()
      if (value !== undefined) this.offer(place, value, 'too long')
    })
  }

  wrongValuesOf(node: Node): unknown[] {
    return new MistakeFinder(node, { ...this.settings, paths: undefined, wire: undefined })
      .find()
      .map(({ input }) => input)
  }

  /** `current` has the value that the place has in the valid input, if it has one. */
  visit(node: Node, place: Spot, current: readonly unknown[]): void {
    if (this.isGoingRound(node, place)) return
    const variants = this.examples.variantsOf([node], [], place, current)
    const sorts = new Set(variants.map(({ valid }) => sortOf(valid)))
    if (variants.length === 0) return
    this.offer(place, null, 'null')
    for (const value of WRONG_TYPES) if (!sorts.has(sortOf(value))) this.offer(place, value, 'wrong type')
    for (const { shapes, valid } of variants) this.breakVariant(shapes, valid, place)
    this.late(() => this.breakEachRule(node, place))
  }

  /** The branch of a condition may lead back to its schema without passing a recursive type, which is walked only once. */
  private isGoingRound(node: Node, { steps }: Spot): boolean {
    const state = `${identityOf(this.read(node, steps))} ${this.examples.recursionsWalked}`
    this.visits.add(`${state} ${steps}`)
    return [...steps.matchAll(/[.[]/g)].some(({ index }) => this.visits.has(`${state} ${steps.slice(0, index)}`))
  }

  /** Breaks alone each rule at a place that no mistake so far has. */
  private breakEachRule(node: Node, place: Spot): void {
    for (const shape of this.shapesInPlace(node)) {
      for (const { node: loosened, reason } of shape.loosened?.() ?? []) {
        const { accepts } = this.read(loosened)
        if (this.foundAt.get(place.steps)?.some(accepts)) continue
        const isWrong: Test = (value) => !shape.accepts(value) && this.mistakeAt(place, value).length > 0
        for (const value of this.examples.search([loosened], isWrong)) this.offer(place, value, reason)
      }
      for (const { node: kind, keys } of shape.cases?.() ?? []) this.breakKeysIn([node, kind], keys, place)
    }
  }

  /** Breaks some keys again, starting from a valid object of `nodes`. */
  private breakKeysIn(nodes: readonly Node[], keys: readonly string[], place: Spot): void {
    const [valid] = this.examples.search(nodes, (value) => isPlainObject(value) && this.examples.fitsAt(place, value))
    if (!isPlainObject(valid)) return
    const properties = this.shapesInPlace(nodes[0]).flatMap((shape) =>
      shape.kind === 'struct' ? shape.properties : [],
    )
    for (const { key, node } of properties) if (keys.includes(key)) breakKey(key, node, valid, place, this)
  }

  private shapesInPlace(node: Node): Shape[] {
    const shapes = new Set([this.read(node)])
    for (const shape of shapes)
      if (IN_PLACE.includes(shape.kind)) for (const inner of nodesIn(shape)) shapes.add(this.read(inner))
    return [...shapes]
  }

  private breakVariant(shapes: readonly Shape[], valid: unknown, place: Spot): void {
    for (const shape of shapes) {
      const isRepeat = shape.kind === 'struct' && this.brokenObjects.size === this.brokenObjects.add(shape).size
      if (isRepeat && this.settings.mode?.kind === 'on demand' && this.mistakes.length > MISTAKES_BEFORE_SHARING)
        continue
      if (shape.kind === 'listed' || shape.kind === 'given')
        for (const value of strangersTo(shape, valid)) this.offer(place, value, 'unknown value')
      else if (shape.kind === 'struct' && isPlainObject(valid)) breakStruct(shape, valid, place, this)
      else if (shape.kind === 'dictionary' && isPlainObject(valid)) breakDictionary(shape, valid, place, this)
      else if (shape.kind === 'array' && Array.isArray(valid)) breakArray(shape, valid, place, this)
      else if (shape.kind === 'collection') breakCollection(shape, valid, place, this)
      else if (shape.kind === 'sampled') this.breakGuesses(shape, place)
    }
    if (
      shapes.every(({ kind }) => kind === 'sampled' || kind === 'refinement') &&
      shapes.some(({ kind }) => kind === 'sampled')
    ) {
      for (const { input, reason, isLate } of leafOf(shapes).edges().outside) {
        if (isLate) this.late(() => this.offer(place, input, reason))
        else this.offer(place, input, reason)
      }
    } else for (const rule of ofKind(shapes, 'refinement')) this.breakRule(rule, place)
  }

  private breakGuesses({ opaque }: ShapeOf<'sampled'>, place: Spot): void {
    for (const group of opaque?.guesses() ?? []) {
      for (const guess of group) {
        const variants = this.examples.variantsOf([guess], [], place, [])
        for (const { shapes, valid } of variants) this.breakVariant(shapes, valid, place)
        if (variants.length > 0) break
      }
    }
  }

  private breakRule(rule: ShapeOf<'refinement'>, place: Spot): void {
    for (const value of this.examples.valuesOf([rule.base], RULE_PROBES))
      if (!rule.test(value) && this.offer(place, value, 'breaks a rule')) return
  }

  /** The input with a value at a place, as it arrives, if it can be sent and the schema rejects it. */
  private mistakeAt(place: Spot, value: unknown): Pick<Mistake, 'input' | 'found'>[] {
    const { wire } = this.settings
    const arrivals = wire && value !== absent ? sent(value, wire) : [value]
    return arrivals
      .map((found) => ({ input: place.embed(found), found }))
      .filter(({ input }) => this.examples.isInvalid(input) && this.canBeSent(input))
  }

  /** Keeps a mistake if the schema does reject it, and says whether it does. */
  offer(place: Spot, value: unknown, reason: string): boolean {
    const [mistake] = this.mistakeAt(place, value)
    if (!mistake) return false
    const { input, found } = mistake
    append(this.foundAt, place.steps, found)
    // One input may be reached by way of two members.
    const key = `${hashValue(input)} ${place.steps} ${show(found)}`
    if (this.seen.size < this.seen.add(key).size)
      this.mistakes.push({
        input,
        steps: place.steps,
        reason,
        found,
        embed: place.embed,
        isLate: this.isLate,
        isLast: this.isLast,
      })
    if (this.mistakes.length <= MAX_MISTAKES) return true
    throw overLimit(
      `The schema can be broken in at least ${counted(this.mistakes.length, 'way')}`,
      MAX_MISTAKES,
      'It cannot be raised. Take a part of the schema.',
    )
  }
}

/** For each sort that a list has, a value of that sort that is not in it. */
function strangersTo(shape: ShapeOf<'listed' | 'given'>, valid: unknown): unknown[] {
  const values = shape.kind === 'listed' ? shape.values : [valid]
  const numbers = values.filter((value) => typeof value === 'number')
  const candidates = [
    values.some((value) => typeof value === 'string') ? ['unknown', 'other'] : [],
    values.some((value) => typeof value === 'boolean') ? [false, true] : [],
    numbers.length > 0 ? [Math.max(...numbers) + 1, Math.max(...numbers) + 0.5] : [],
    values.flatMap((value) => (typeof value === 'bigint' ? value + 1n : [])),
  ]
  return candidates.flatMap((group: unknown[]) => group.filter((value) => !shape.accepts(value)).slice(0, 1))
}
