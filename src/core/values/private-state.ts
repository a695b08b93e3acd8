// A private field can be neither read nor copied. What shows of one is what a getter or `toString` makes of it, and
// those are known by throwing on an object that has the public fields alone.

import { unlessThrown } from '../errors/errors.js'
import { memoize } from '../memo.js'
import { read } from './plain-data.js'

/** An object of the same class with the same public fields. */
export const withoutPrivateFields = (instance: object): object =>
  Object.create(Object.getPrototypeOf(instance), Object.getOwnPropertyDescriptors(instance))

/** The names of the getters that a class and its ancestors declare. */
export const gettersOf: (prototype: object) => readonly string[] = memoize((prototype) => {
  const parent = Object.getPrototypeOf(prototype)
  if (!parent) return []
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { get }]) =>
    get ? name : [],
  )
  return [...new Set([...own, ...gettersOf(parent)])]
})

type Peephole = (instance: object) => unknown

const peepholesByClass = new WeakMap<object, readonly (readonly [name: string, look: Peephole])[]>()

/** What an instance shows of its private fields, by the name of each getter. */
export function privateStateOf(instance: object): [name: string, shown: unknown][] {
  const prototype = Object.getPrototypeOf(instance)
  const peepholes = peepholesByClass.get(prototype) ?? peepholesOf(instance)
  peepholesByClass.set(prototype, peepholes)
  return peepholes.map(([name, look]) => [name, unlessThrown(() => look(instance))])
}

function peepholesOf(instance: object): [string, Peephole][] {
  const bare = withoutPrivateFields(instance)
  const getters = gettersOf(Object.getPrototypeOf(instance)).map((name): [string, Peephole] => [
    name,
    (object) => Reflect.get(object, name),
  ])
  const converters = ['toString', 'toJSON']
    .filter((name) => typeof read(instance, name) === 'function')
    .map((name): [string, Peephole] => [name, (object) => Object(object)[name]()])
  return [...getters, ...converters].filter(([, look]) => throwsOn(bare, look))
}

function throwsOn(object: object, look: Peephole): boolean {
  try {
    look(object)
    return false
  } catch {
    return true
  }
}
