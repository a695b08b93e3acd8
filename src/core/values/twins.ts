// A class instance cannot be copied, but one that a schema has decoded can be decoded again. So each value gets a twin
// of the instance that its list holds, and what a property does to it reaches no other value. The instances that `make`
// builds from one factory are twins too.

import { memoize, once } from '../memo.js'
import { copy, isObject } from './plain-data.js'
import { privateStateOf } from './private-state.js'
import { show } from './show.js'
import { counterpartsIn, instancesIn, substitute } from './substitute.js'

/** Decodes once more, and gives the twin of each instance in the result. */
type Decoding = () => ReadonlyMap<unknown, unknown>

/** How to get another of an instance: it is the twin of `model` in a new run of `decoding`. */
interface Recipe {
  readonly decoding: Decoding
  readonly model: object
  /** The same for instances that were decoded together. They may refer to each other, so they are decoded together again. */
  readonly batch: object
}

const recipes = new WeakMap<object, Recipe>()

/** A hidden key of a twin, which the ESM and the CommonJS build can both read. */
const ORIGINAL = Symbol.for('exhaust-ts.original')

/** What `make` knows of a class instance that it built. */
export interface Made {
  /** The one that stands for all that were built from its factory, or that have its key. */
  original(): object
  readonly key?: (value: unknown) => unknown
}

const made = new WeakMap<object, Made>()

/** An instance that `fromFactory` hands out again and again stays what it first was. */
export function rememberMade(instance: object, facts: Made): void {
  if (!made.has(instance)) made.set(instance, facts)
}

/** The key of an instance that `make` built with one. Any other value is its own key. */
export function keyOrItself(value: unknown): unknown {
  const key = isObject(value) ? made.get(value)?.key : undefined
  return key ? key(value) : value
}

/** The instance that a twin stands for. Any other stands for itself. */
export const originalOf = (instance: object): object =>
  Object.getOwnPropertyDescriptor(instance, ORIGINAL)?.value ?? made.get(instance)?.original() ?? instance

const lookOf = (instance: object): string =>
  show(made.get(instance)?.key ? keyOrItself(instance) : [instance, privateStateOf(instance)])

/** Twins are the same value, until one is seen to have changed. */
export const areTwins = (a: object, b: object): boolean => originalOf(a) === originalOf(b) && lookOf(a) === lookOf(b)

/** Notes that `decodeAgain` gives another `value`, with class instances of its own. */
export function rememberDecoding(value: unknown, decodeAgain: () => unknown): void {
  const instances = instancesIn([value])
  if (instances.length === 0) return
  const twins: Decoding = () => counterpartsIn(value, decodeAgain())
  const hasTwins = once(() => canStandIn(twins(), instances))
  const decoding: Decoding = () => (hasTwins() ? twins() : new Map())
  for (const model of instances) recipes.set(model, { decoding, model, batch: instances })
}

/** If they cannot, the instances stay shared. */
function canStandIn(twins: ReadonlyMap<unknown, unknown>, instances: readonly object[]): boolean {
  // A function that was made with an instance would go on using that one, and not its twin.
  if ([...twins.keys()].some((part) => typeof part === 'function')) return false
  // A frozen twin could not be given the key that says what it stands for.
  if (instances.some((instance) => twins.has(instance) && !Object.isExtensible(instance))) return false
  // An instance that makes up an id, or reads the clock, would be another value each time.
  return instances.every((instance) => show(twins.get(instance) ?? instance) === show(instance))
}

/** Of a value that the library holds. A twin that was changed before it came to be held is no longer what its recipe gives. */
const recipesIn = memoize((held: object) => {
  const found = new Map<object, Recipe>()
  for (const instance of instancesIn([held])) {
    const recipe = recipes.get(instance)
    if (recipe && show(instance) === show(recipe.model)) found.set(instance, recipe)
  }
  return found
})

/** Dates are the commonest objects to be held, and need no search. */
export const hasDecodedInstances = (held: unknown): held is object =>
  isObject(held) && Object.getPrototypeOf(held) !== Date.prototype && recipesIn(held).size > 0

/** A copy of a value that the library holds, with twins in place of its decoded instances. */
export function freshCopy(held: unknown): unknown {
  if (!hasDecodedInstances(held)) return copy(held)
  const newBatches = new Map<object, ReadonlyMap<unknown, unknown>>()
  return substitute(copy(held), (instance) => {
    const recipe = recipesIn(held).get(instance)
    if (!recipe) return undefined
    const batch = newBatches.get(recipe.batch) ?? recipe.decoding()
    newBatches.set(recipe.batch, batch)
    const twin = batch.get(recipe.model)
    if (!isObject(twin)) return undefined
    recipes.set(twin, { ...recipe, batch })
    Reflect.defineProperty(twin, ORIGINAL, { value: originalOf(instance) })
    return twin
  })
}
