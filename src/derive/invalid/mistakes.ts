// Walks a schema beside one valid input, and breaks that input at each place in each way:
//
//   { name: 'a', age: 1 }    name    missing, null, wrong type
//                            age     missing, null, wrong type, below the minimum, not an integer
//
// A member of a union, an optional key or an element that the input lacks is first put in, with a valid value.

import { counted, overLimit } from '../../core/errors/limits.js'
import { Filter } from '../../core/spaces/filter.js'
import { hashValue } from '../../core/values/equality.js'
import { absent } from '../../core/values/markers.js'
import { isPlainObject, sortOf } from '../../core/values/plain-data.js'
import { show } from '../../core/values/show.js'
import { append } from '../../core/values/value-map.js'
import { leafOf } from '../combine.js'
import { Derivation } from '../derivation.js'
import { searchIn } from '../draw/search.js'
import { STRANGER } from '../leaves/leaf-edges.js'
import type { Test } from '../leaves/leaves.js'
import type { Settings } from '../options/options.js'
import { readerFor } from '../readers/source.js'
import { sent } from '../readers/wire.js'
import { probesOf } from '../results/probes.js'
import { nodeOfShape } from '../shapes/nodes.js'
import type { Reader } from '../shapes/shape.js'
import { type Node, nodesIn, ofKind, type Shape, type ShapeOf } from '../shapes/shape.js'
import {
  breakArray,
  breakCollection,
  breakDictionary,
  breakKey,
  breakStruct,
  type Finder,
  type Spot,
} from './broken-containers.js'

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
}

const WRONG_TYPES = [true, 0, 'a', [], {}]

/** How many valid values of a part are tried, should the rules around it refuse the first. */
const EXAMPLES_TRIED = 12
const MAX_MISTAKES = 1_000_000
/** On demand a schema may be of any size. Past so many mistakes, an object that was broken at one path is left at others. */
const MISTAKES_BEFORE_SHARING = 1000
const MAX_RECURSIONS_WALKED = 1000

/** How many values are tried, to find one that breaks a refinement. */
const RULE_PROBES = 64

/** The kinds of shape whose nodes speak of the same place. */
const IN_PLACE: readonly Shape['kind'][] = ['alias', 'defined', 'refinement', 'intersection', 'union', 'recursion']

export class MistakeFinder implements Finder {
  private readonly mistakes: Mistake[] = []
  readonly derivation: Derivation
  private readonly onDemand: Derivation
  /** Users store indices, so the ways of being wrong that take a search wait for a second pass. */
  private readonly lateWork: (() => void)[] = []
  private isLate = false
  private readonly brokenObjects = new Set<Shape>()
  /** The values that were put at each place. */
  private readonly foundAt = new Map<string, unknown[]>()
  private readonly seen = new Set<string>()
  /** A recursive type is walked where it is first met. After that only its own place is broken. */
  private readonly walked = new Set<Shape>()
  readonly isValid: Test

  /** Only inputs that `canBeSent` are started from, or kept. */
  constructor(
    private readonly root: Node,
    private readonly settings: Settings,
    private readonly canBeSent: Test = () => true,
    private readonly read: Reader = readerFor('input', settings),
  ) {
    this.derivation = new Derivation(settings, this.read, 'input')
    this.onDemand = settings.isOnDemand
      ? this.derivation
      : new Derivation({ ...settings, atEdges: false, isOnDemand: true }, this.read, 'input')
    this.isValid = (input) => this.read(root).accepts(input)
  }

  find(): Mistake[] {
    this.visit(this.root, { steps: '', embed: (value) => value }, [])
    this.isLate = true
    for (const work of this.lateWork) work()
    return this.mistakes
  }

  late(work: () => void): void {
    this.lateWork.push(work)
  }

  valuesOf(nodes: readonly Node[], count: number, steps = ''): Iterable<unknown> {
    const { space, faults } = this.derivation.derive(nodes, steps.replace(/\[\d+]/g, '[]'))
    if (faults.length > 0) return []
    return this.settings.isOnDemand ? searchIn(space, this.settings, count) : probesOf(space, count)
  }

  wrongValuesOf(node: Node): unknown[] {
    return new MistakeFinder(node, { ...this.settings, paths: undefined, wire: undefined })
      .find()
      .map(({ input }) => input)
  }

  /** A value of `nodes` that passes a test, if a search finds one. */
  private search(nodes: readonly Node[], test: Test): unknown[] {
    return [...searchIn(new Filter(this.onDemand.derive(nodes).space, test), this.settings)]
  }

  /** `current` has the value that the place has in the valid input, if it has one. */
  visit(node: Node, place: Spot, current: readonly unknown[]): void {
    const variants = this.variantsOf([node], [], place, current)
    const sorts = new Set(variants.map(({ valid }) => sortOf(valid)))
    if (variants.length === 0) return
    this.offer(place, null, 'null')
    for (const value of WRONG_TYPES) if (!sorts.has(sortOf(value))) this.offer(place, value, 'wrong type')
    for (const { shapes, valid } of variants) this.breakVariant(shapes, valid, place)
    this.late(() => this.breakEachRule(node, place))
  }

  /** Breaks alone each rule at a place that no mistake so far has. */
  private breakEachRule(node: Node, place: Spot): void {
    for (const shape of this.shapesInPlace(node)) {
      for (const { node: loosened, reason } of shape.loosened?.() ?? []) {
        const { accepts } = this.read(loosened)
        if (this.foundAt.get(place.steps)?.some(accepts)) continue
        const isWrong: Test = (value) => !shape.accepts(value) && this.mistakeAt(place, value).length > 0
        for (const value of this.search([loosened], isWrong)) this.offer(place, value, reason)
      }
      for (const { node: kind, keys } of shape.cases?.() ?? []) this.breakKeysIn([node, kind], keys, place)
    }
  }

  /** Breaks some keys again, starting from a valid object of `nodes`. */
  private breakKeysIn(nodes: readonly Node[], keys: readonly string[], place: Spot): void {
    const [valid] = this.search(nodes, (value) => isPlainObject(value) && this.fitsAt(place, value))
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

  private fitsAt(place: Spot, value: unknown): boolean {
    return this.isValid(place.embed(value)) && this.canBeSent(place.embed(value))
  }

  /** The plain shapes among `nodes`, then those of each member of each union, each with a valid value of its own. */
  private variantsOf(
    nodes: readonly Node[],
    around: readonly Node[],
    place: Spot,
    current: readonly unknown[],
    outer: readonly Shape[] = [],
  ): { shapes: Shape[]; valid: unknown }[] {
    const { shapes, unions } = this.flatten(nodes, place.steps)
    const valid = this.exampleOf([...nodes, ...around], place, current)
    if (valid.length === 0) return []
    const rules = [...outer, ...ofKind(shapes, 'refinement')]
    const own =
      unions.length === 0 || shapes.some(({ kind }) => kind !== 'refinement')
        ? [{ shapes: [...outer, ...shapes], valid: valid[0] }]
        : []
    const plain = shapes.map(nodeOfShape)
    return [
      ...own,
      ...unions.flatMap((union) => {
        const others = [
          ...plain.filter((_, i) => shapes[i].kind !== 'refinement'),
          ...unions.filter((other) => other !== union).map(nodeOfShape),
          ...around,
        ]
        return union.members.flatMap((member) => this.variantsOf([member], others, place, valid, rules))
      }),
    ]
  }

  private flatten(nodes: readonly Node[], steps: string): { shapes: Shape[]; unions: ShapeOf<'union'>[] } {
    const shapes = new Set(nodes.map((node) => this.read(node, steps)))
    for (const shape of shapes) {
      const isNew =
        shape.kind === 'recursion' &&
        this.walked.size < MAX_RECURSIONS_WALKED &&
        ![...this.walked].some(({ name }) => name === shape.name) &&
        this.walked.add(shape)
      if (isNew || ['alias', 'defined', 'refinement', 'intersection'].includes(shape.kind))
        for (const node of nodesIn(shape)) shapes.add(this.read(node, steps))
    }
    const isWrapper = ({ kind }: Shape): boolean =>
      kind === 'alias' ||
      kind === 'defined' ||
      kind === 'intersection' ||
      kind === 'union' ||
      (kind === 'recursion' && shapes.size > 1)
    return { shapes: [...shapes].filter((shape) => !isWrapper(shape)), unions: ofKind([...shapes], 'union') }
  }

  /** A value that all `nodes` accept, and with which the whole input is valid. */
  exampleOf(nodes: readonly Node[], place: Spot, current: readonly unknown[]): unknown[] {
    if (current.some((value) => nodes.every((node) => this.read(node).accepts(value)) && this.isTypical(nodes, value)))
      return current.slice(0, 1)
    const fits: Test = (value) => this.fitsAt(place, value)
    for (const value of this.valuesOf(nodes, EXAMPLES_TRIED, place.steps)) if (fits(value)) return [value]
    return this.settings.isOnDemand ? this.search(nodes, fits) : []
  }

  /** A decoder with a fallback accepts anything, which says nothing of whose value it is. */
  private isTypical(nodes: readonly Node[], value: unknown): boolean {
    return value !== undefined && !this.read(nodes[0]).accepts(STRANGER)
  }

  private breakVariant(shapes: readonly Shape[], valid: unknown, place: Spot): void {
    for (const shape of shapes) {
      const isRepeat = shape.kind === 'struct' && this.brokenObjects.size === this.brokenObjects.add(shape).size
      if (isRepeat && this.settings.isOnDemand && this.mistakes.length > MISTAKES_BEFORE_SHARING) continue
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
        const variants = this.variantsOf([guess], [], place, [])
        for (const { shapes, valid } of variants) this.breakVariant(shapes, valid, place)
        if (variants.length > 0) break
      }
    }
  }

  private breakRule(rule: ShapeOf<'refinement'>, place: Spot): void {
    for (const value of this.valuesOf([rule.base], RULE_PROBES))
      if (!rule.test(value) && this.offer(place, value, 'breaks a rule')) return
  }

  /** The input with a value at a place, as it arrives, if it can be sent and the schema rejects it. */
  private mistakeAt(place: Spot, value: unknown): Pick<Mistake, 'input' | 'found'>[] {
    const { wire } = this.settings
    const arrivals = wire && value !== absent ? sent(value, wire) : [value]
    return arrivals
      .map((found) => ({ input: place.embed(found), found }))
      .filter(({ input }) => !this.isValid(input) && this.canBeSent(input))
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
      this.mistakes.push({ input, steps: place.steps, reason, found, embed: place.embed, isLate: this.isLate })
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
