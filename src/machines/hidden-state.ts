// A copy of a state shares its class instances and functions with the original, and loses some kinds of property.
// Either way a search could take two states for one, so it looks out for that.

import { ExhaustError } from '../core/errors/errors.js'
import { isObject, read } from '../core/values/plain-data.js'
import { gettersOf } from '../core/values/private-state.js'
import { brief, show } from '../core/values/show.js'
import type { Oddity } from './survey.js'

export const USE_START = 'Give start: () => state in place of from, with a key that says what a state is.'

/** A refusal of the search's own, as against a throw of the caller's step. */
export class HiddenState extends ExhaustError {
  constructor(message: string) {
    super('INVALID', message)
  }
}

/** A copy has what a getter gave, and is cut off from whatever the getter read. */
export function refuseOddity(oddity: Oddity | undefined): void {
  if (!oddity) return
  const { key, owner, kind } = oddity
  const where = owner === 'object' ? '' : ` on ${owner === 'array' ? 'an' : 'a'} ${owner}`
  const loss = kind === 'getter' ? 'a copy would not follow' : 'is no part of its value'
  throw new HiddenState(`A state of reachable has the ${kind} ${show(key)}${where}, which ${loss}. ${USE_START}`)
}

/** What shows of the parts of a state that are not copied: their own fields, and what their getters give. */
export const visibleIn = (uncopied: readonly object[]): string => show(uncopied.filter(isObject).map(fieldsOfInstance))

function fieldsOfInstance(instance: object): object {
  const getters = gettersOf(Object.getPrototypeOf(instance))
  const fields = { ...instance, ...Object.fromEntries(getters.map((name) => [name, read(instance, name)])) }
  if (Object.keys(fields).length > 0) return fields
  const problem = `A state of reachable holds ${brief(instance)}, which shows no field, so a change to it could not be seen.`
  throw new HiddenState(
    `${problem} Keep plain data in the state, or give the option key. If a step changes it, give start too.`,
  )
}

export const sharedWarning = (shared: unknown): string =>
  `A step of reachable passes on ${brief(shared)}, which cannot be copied. If that keeps state of its own, in a closure or a private field, states are missed. ${USE_START} If it does not, give key alone.`

export const oneKeyForAll = (key: unknown): Error =>
  new HiddenState(
    `The key of reachable gave ${brief(key)} for every state, so the search would end at the first. Have it return what a step can change, as in (state) => state.count.`,
  )
