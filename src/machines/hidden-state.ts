// A copy of a state shares its class instances and functions with the original, and two Sets or Maps are the same value
// in any order. Either way a search could take two states for one, so it looks out for that.

import { ExhaustError } from '../core/errors/errors.js'
import { sameValue } from '../core/values/equality.js'
import { isMap, isObject, isPlainObject, isSet, keysOf, read } from '../core/values/plain-data.js'
import { brief, show } from '../core/values/show.js'
import { contentsIn } from '../core/values/substitute.js'
import type { Oddity, Survey } from './survey.js'

export const USE_START = 'Give start: () => state in place of from, with a key that says what a state is.'

/** A copy has what a getter gave, and is cut off from whatever the getter read. */
export function oddityText({ key, owner, kind }: Oddity): string {
  const where = owner === 'object' ? '' : ` on ${owner === 'array' ? 'an' : 'a'} ${owner}`
  const loss = kind === 'getter' ? 'a copy would not follow' : 'is no part of its value'
  return `A state of reachable has the ${kind} ${show(key)}${where}, which ${loss}. ${USE_START}`
}

/** Other oddities only get a warning, as released programs may have them. */
export function refuseGetters({ oddities }: Survey): void {
  const getter = oddities.find(
    ({ key, owner, kind }) => kind === 'getter' && owner === 'object' && typeof key === 'string',
  )
  if (getter) throw new ExhaustError('INVALID', oddityText(getter))
}

/** What shows of the parts of a state that are not copied: their own fields, and what their getters give. */
export const visibleIn = (uncopied: readonly object[]): string => show(uncopied.filter(isObject).map(fieldsOfInstance))

function fieldsOfInstance(instance: object): object {
  const getters: string[] = []
  for (let at = Object.getPrototypeOf(instance); at && Object.getPrototypeOf(at); at = Object.getPrototypeOf(at)) {
    for (const [name, { get }] of Object.entries(Object.getOwnPropertyDescriptors(at))) if (get) getters.push(name)
  }
  const fields = { ...instance, ...Object.fromEntries(getters.map((name) => [name, read(instance, name)])) }
  if (Object.keys(fields).length > 0) return fields
  const problem = `A state of reachable holds ${brief(instance)}, which shows no field, so a change to it could not be seen.`
  throw new ExhaustError(
    'INVALID',
    `${problem} Keep plain data in the state, or give the option key. If a step changes it, give start too.`,
  )
}

/** Of two states that are the same value: whether some Set or Map has its members in another order. */
export function differInOrder(first: unknown, second: unknown): boolean {
  const pairs = new Map([[first, second]])
  for (const [ours, theirs] of pairs) {
    if ((isSet(ours) || isMap(ours)) && !sameValue([...ours.keys()], [...Object(theirs).keys()])) return true
    const others = isPlainObject(ours) ? keysOf(ours).map((key) => read(Object(theirs), key)) : contentsIn(theirs)
    for (const [position, part] of contentsIn(ours).entries()) if (isObject(part)) pairs.set(part, others[position])
  }
  return false
}

export const sharedWarning = (shared: unknown): string =>
  `A step of reachable passes on ${brief(shared)}, which cannot be copied. If that keeps state of its own, in a closure or a private field, states are missed. ${USE_START} If it does not, give key alone.`

export const ORDER_WARNING =
  'reachable takes two states for one that differ in the order of a Set or Map. If the order matters, as in a cache, give a key that shows it, such as (map) => [...map]. If it does not, give key: (state) => state.'
