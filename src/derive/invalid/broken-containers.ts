// The ways in which an object, array, Set or Map can be wrong, apart from a wrong part.

import { counted, overLimit } from '../../core/errors/limits.js'
import { List } from '../../core/spaces/list.js'
import { sameValue } from '../../core/values/equality.js'
import { absent } from '../../core/values/markers.js'
import { keyStep, pathOf } from '../../core/values/path.js'
import { isIterable, setOwn } from '../../core/values/plain-data.js'
import { keysIn } from '../containers/dictionaries.js'
import { endsOf } from '../leaves/bisection.js'
import type { Node, ShapeOf } from '../shapes/shape.js'
import type { Examples, Spot } from './examples.js'

/** What these ask of the walk over a schema. */
export interface Finder {
  readonly examples: Examples
  /** Values that a node rejects, each for one reason. */
  wrongValuesOf(node: Node): unknown[]
  /** Leaves work for the second pass. */
  late(work: () => void): void
  /** Offers a list that takes a search for its elements, if both passes find none that is too long. */
  tooLongAtLast(place: Spot, make: () => unknown): void
  visit(node: Node, place: Spot, current: readonly unknown[]): void
  offer(place: Spot, found: unknown, reason: string): boolean
}

const UNKNOWN_KEY = 'unknown'
const MAX_KEYS = 1000

/** A longer maximum is not overstepped. */
const MAX_LENGTH_BROKEN = 10_000

/** A refinement that takes an array of this length is taken to have no maximum. */
const LONG_ARRAY = 128n

export function breakStruct(
  { properties }: ShapeOf<'struct'>,
  valid: Record<string, unknown>,
  place: Spot,
  finder: Finder,
): void {
  if (properties.length > MAX_KEYS) {
    const need = `invalidInputs would copy an object of ${counted(properties.length, 'key')} several times for each key`
    throw overLimit(need, MAX_KEYS, 'It cannot be raised. Take a part of the schema.', [pathOf(place.steps)])
  }
  for (const { key, node } of properties) breakKey(key, node, valid, place, finder)
  if (Object.hasOwn(valid, UNKNOWN_KEY)) return
  for (const value of [true, 'a']) if (finder.offer(at(place, valid, UNKNOWN_KEY), value, 'unknown key')) return
}

export function breakKey(key: string, node: Node, valid: Record<string, unknown>, place: Spot, finder: Finder): void {
  const inner = at(place, valid, key)
  const isPresent = Object.hasOwn(valid, key)
  if (isPresent) finder.offer(inner, absent, 'missing')
  finder.visit(node, inner, isPresent ? [valid[key]] : [])
}

export function breakDictionary(
  { key: domain, value }: ShapeOf<'dictionary'>,
  valid: Record<string, unknown>,
  place: Spot,
  finder: Finder,
): void {
  const keys = finder.examples.derivation.derive([domain])
  const isOpen = keys.narrowed || keys.space.isOnDemand
  const known =
    keys.faults.length > 0
      ? []
      : keysIn(keys.space.isOnDemand ? new List([...finder.examples.valuesOf([domain], 1)]) : keys.space)
  // Listed keys are places of their own. Of open ones, one stands for all.
  const broken = isOpen ? [Object.keys(valid)[0] ?? known.find(Boolean) ?? []].flat() : known
  for (const key of broken) breakKey(key, value, valid, place, finder)
  const [example] =
    known.length > 0 ? finder.examples.exampleOf([value], at(place, valid, broken[0] ?? known[0]), []) : []
  if (example !== undefined)
    for (const key of [UNKNOWN_KEY, '']) if (finder.offer(at(place, valid, key), example, 'unknown key')) break
  if (example === undefined || !isOpen) return
  finder.late(() => {
    for (const key of finder.wrongValuesOf(domain))
      if (typeof key === 'string') finder.offer(at(place, valid, key), example, 'a key that is not allowed')
  })
}

export function breakArray(shape: ShapeOf<'array'>, valid: readonly unknown[], place: Spot, finder: Finder): void {
  const { prefix = [], element, maxLength, isUnique } = shape
  const nodes = element && maxLength !== prefix.length ? [...prefix, element] : prefix
  let items = valid
  for (const [i, node] of nodes.entries()) {
    const filled = items
    const inner = {
      steps: `${place.steps}[${i}]`,
      embed: (value: unknown) => place.embed(filled.toSpliced(i, 1, value)),
    }
    const example = finder.examples.exampleOf([node], inner, filled.slice(i, i + 1))
    if (example.length === 0) break
    items = filled.toSpliced(i, 1, example[0])
    finder.visit(node, inner, example)
  }
  if (valid.length > 0) finder.offer(place, valid.slice(0, -1), 'too short')

  const longest = maxLength ?? longestTaken(items, place, finder)
  if (longest !== undefined && longest < MAX_LENGTH_BROKEN) {
    const more = [...(element ? finder.examples.valuesOf([element], isUnique ? 2 * longest + 2 : 1) : [null])].filter(
      (item) => !isUnique || !items.some((other) => sameValue(item, other)),
    )
    const longer = Array.from({ length: longest + 1 }, (_, i) =>
      i < items.length ? items[i] : more[(i - items.length) % more.length],
    )
    if (more.length > 0 && (!isUnique || items.length + more.length > longest))
      finder.offer(place, longer, maxLength === undefined && longest === 1 ? 'breaks a rule' : 'too long')
    else if (isUnique && element)
      finder.tooLongAtLast(place, () => {
        const different = finder.examples.different(element, longest + 1, items)
        return different.length > longest ? different : undefined
      })
  }
  if (
    element &&
    maxLength === prefix.length &&
    [...finder.examples.valuesOf([element], 1)].length === 0 &&
    items.length === maxLength
  )
    finder.late(() => ['a', null].some((extra) => finder.offer(place, [...items, extra], 'too long')))
  if (isUnique && items.length > 0 && (maxLength ?? 2) >= 2)
    finder.offer(place, [...items.slice(0, Math.max(items.length - 1, 1)), items[0]], 'a repeated element')
}

/** For an array whose bound is in a refinement. */
function longestTaken(items: readonly unknown[], place: Spot, finder: Finder): number | undefined {
  const takes = (length: bigint): boolean =>
    finder.examples.isValid(place.embed(Array.from({ length: Number(length) }, (_, i) => items[i] ?? items.at(-1))))
  const { high } = items.length > 0 ? endsOf(takes, [BigInt(items.length), LONG_ARRAY]) : { high: undefined }
  return high === undefined ? undefined : Number(high)
}

export function breakCollection(
  { key, value, maxLength }: ShapeOf<'collection'>,
  valid: unknown,
  place: Spot,
  finder: Finder,
): void {
  const entries: unknown[] = isIterable(valid) ? [...valid] : []
  const build = (all: unknown[]): unknown =>
    value ? new Map(all.map((entry) => [Object(entry)[0], Object(entry)[1]])) : new Set(all)
  if (entries.length > 0) finder.offer(place, build(entries.slice(0, -1)), 'too short')
  const examplesOf = (node: Node, count: number): unknown[] => [...finder.examples.valuesOf([node], count)]
  if (maxLength !== undefined && maxLength < MAX_LENGTH_BROKEN) {
    const [keys, someValues] = [examplesOf(key, maxLength + 1), value ? examplesOf(value, 1) : []]
    const tooMany = (all: readonly unknown[]): unknown =>
      all.length > maxLength ? build(all.map((each) => (value ? [each, ...someValues] : each))) : undefined
    if (keys.length > maxLength) finder.offer(place, tooMany(keys), 'too long')
    else finder.tooLongAtLast(place, () => tooMany(finder.examples.different(key, maxLength + 1)))
  }
  const [someKey] = examplesOf(key, 1)
  const embed = (item: unknown): unknown =>
    place.embed(build([value ? [Object(entries[0])[0] ?? someKey, item] : item, ...entries.slice(1)]))
  finder.visit(value ?? key, { steps: `${place.steps}[]`, embed }, [])
}

function at(place: Spot, object: Record<string, unknown>, key: string): Spot {
  const embed = (value: unknown): unknown => {
    const changed = { ...object }
    if (value === absent) delete changed[key]
    else setOwn(changed, key, value)
    return place.embed(changed)
  }
  return { steps: place.steps + keyStep(key), embed }
}
