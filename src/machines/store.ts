// The two ways of having a state again: by copying it, or by making it anew and replaying the actions that led to it.

import { ExhaustError } from '../core/errors/errors.js'
import { counted } from '../core/errors/limits.js'
import { Bits } from '../core/numbers/bits.js'
import type { Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { copy, hasIdentity, isObject } from '../core/values/plain-data.js'
import { brief, cut, MAX_SHOWN, show } from '../core/values/show.js'
import { copyAsSurveyed, copyQuickly, copyTree } from './copies.js'
import { refuseOddity, sharedWarning, visibleIn } from './hidden-state.js'
import { isLostInCopy, Survey } from './survey.js'

/** A machine, with its options checked. */
export interface Definition {
  readonly from: unknown
  /** As it was when `reachable` was called. */
  readonly copyOfFrom: unknown
  readonly start: (() => unknown) | undefined
  /** `state` makes the state, should the actions depend on it. */
  actionsIn(state: () => unknown): Space | readonly unknown[]
  /** Told when two states may have been taken for one. */
  onDoubt(): void
  step(state: unknown, action: unknown): unknown
  readonly key: ((state: unknown) => unknown) | undefined
  readonly maxSteps: number | undefined
  readonly limit: number
}

/** The states that a search has found, by position. */
export interface Store {
  first(): unknown
  /** Keeps a new state, and gives a copy of its key that no code of the caller's holds. */
  keep(state: unknown, key: unknown, parent: number, action: unknown): unknown
  /** The state at a position, for the caller to hold and change. */
  stateAt(position: number): unknown
  /** Gives the function that takes an action in the state at a position. */
  stepsFrom(position: number): (action: unknown) => unknown
  /** Told that a step gave the state at a position again. Says whether it has come in a form that is new. */
  isNewForm(state: unknown, position: number): boolean
  /** Whether the state that was last kept holds an object that its step did not make, and that the copy which is kept does not. */
  holdsOriginal(state: unknown, parent: number, action: unknown): boolean
  /** The steps that were taken only to have a state again. */
  readonly replayed: number
  /** About how many words of memory the state that was last kept takes. */
  readonly wordsOfLast: number
}

/** Thrown by a step that changed what the search had kept. */
export const CHANGED_INSTANCE = Symbol('changed an instance')

const uncopiedIn = (state: unknown): object[] => [...new Set(new Survey(state).uncopied)]

export class Copies implements Store {
  readonly replayed = 0
  wordsOfLast = 0
  private readonly states: unknown[] = []
  private readonly trees = new Bits()
  private readonly withUncopied = new Bits()
  private readonly forms: number[] = []
  private readonly otherForms = new Map<number, Set<number>>()
  private readonly extras = new Map<number, number>()
  private hasWarned = false
  private lastKept = new Survey(undefined)

  constructor(
    private readonly machine: Definition,
    private readonly keyAt: (position: number) => unknown,
  ) {}

  first(): unknown {
    const { from, copyOfFrom } = this.machine
    return sameValue(from, copyOfFrom) ? from : copyOfFrom
  }

  keep(state: unknown, key: unknown): unknown {
    const position = this.states.length
    const survey = new Survey(state)
    this.lastKept = survey
    const surveyOfKey = this.machine.key ? new Survey(key) : survey
    this.wordsOfLast = survey.words + (this.machine.key ? surveyOfKey.words : 0)
    refuseOddity(survey.oddities.find(isLostInCopy) ?? (this.machine.key && surveyOfKey.oddities[0]))
    if (survey.isTree) this.trees.add(position)
    if (survey.uncopied.length > 0) this.withUncopied.add(position)
    if (survey.extras !== 0) this.extras.set(position, survey.extras)
    this.forms.push(survey.form)
    this.states.push(copyAsSurveyed(state, survey))
    // Without a key, one copy serves as both.
    return this.machine.key ? copyAsSurveyed(key, surveyOfKey) : this.states[position]
  }

  stateAt(position: number): unknown {
    return (this.trees.has(position) ? copyTree : copy)(this.states[position])
  }

  stepsFrom(position: number): (action: unknown) => unknown {
    const { step, key } = this.machine
    if (!this.withUncopied.has(position)) return (action) => step(this.stateAt(position), action)
    const kept = this.states[position]
    const uncopied = key ? [] : uncopiedIn(kept)
    const look = (): unknown => (key ? key(kept) : visibleIn(uncopied))
    const before = key ? this.keyAt(position) : look()
    return (action) => {
      const next = step(this.stateAt(position), action)
      // It is looked at after each step, as the next one may undo the change.
      if (!sameValue(look(), before)) throw CHANGED_INSTANCE
      const shared = uncopied.length > 0 && !this.hasWarned && uncopiedIn(next).find((part) => uncopied.includes(part))
      if (shared) this.warnOfShared(shared)
      return next
    }
  }

  isNewForm(state: unknown, position: number): boolean {
    // With a key, the caller has said when two states are one.
    if (this.machine.key || !isObject(state)) return false
    const { form, extras, oddities } = new Survey(state)
    refuseOddity(oddities.find(isLostInCopy))
    if (extras !== (this.extras.get(position) ?? 0))
      refuseOddity(oddities[0] ?? new Survey(this.states[position]).oddities[0])
    if (form === this.forms[position]) return false
    const known = this.otherForms.get(position) ?? new Set()
    this.otherForms.set(position, known)
    return known.size < known.add(form).size
  }

  holdsOriginal(state: unknown, parent: number, action: unknown): boolean {
    if (!isObject(state)) return false
    const { parts } = this.lastKept
    // What is in two results of one step was made by neither.
    return parent < 0
      ? parts.size > 1
      : [...new Survey(this.stepsFrom(parent)(action)).parts.keys()].some((part) => parts.has(part))
  }

  private warnOfShared(shared: unknown): void {
    this.hasWarned = true
    this.machine.onDoubt()
    console.warn(`exhaust-ts: ${sharedWarning(shared)}`)
  }
}

export class Replays implements Store {
  replayed = 0
  wordsOfLast = 0
  private readonly lastSteps: { readonly parent: number; readonly action: unknown }[] = []

  constructor(
    private readonly machine: Definition,
    private readonly keyAt: (position: number) => unknown,
  ) {}

  first(): unknown {
    return this.machine.start?.()
  }

  keep(_state: unknown, key: unknown, parent: number, action: unknown): unknown {
    this.lastSteps.push({ parent, action: copyQuickly(action) })
    const survey = new Survey(key)
    this.wordsOfLast = survey.words
    return copyAsSurveyed(key, survey)
  }

  stateAt(position: number): unknown {
    const actions: unknown[] = []
    for (let at = position; at > 0; at = this.lastSteps[at].parent) actions.push(this.lastSteps[at].action)
    this.replayed += actions.length
    const state = actions.reverse().reduce((before, action) => this.take(before, action), this.first())
    const [arrived, wanted] = [this.machine.key?.(state), this.keyAt(position)]
    if (sameValue(arrived, wanted)) return state
    const problem = `A replay of reachable arrived at the key ${brief(arrived)}, where the same actions had led to ${brief(wanted)}.`
    const advice =
      'start must make a new state each time, key must give plain data, and step must not depend on time, chance or other states.'
    throw new ExhaustError('NONDETERMINISTIC', `${problem} ${advice}\n${actionsLine(actions)}`)
  }

  stepsFrom(position: number): (action: unknown) => unknown {
    return (action) => this.take(this.stateAt(position), action)
  }

  isNewForm(): boolean {
    return false
  }

  holdsOriginal(): boolean {
    return false
  }

  /** A step that changes its state need not return it. */
  private take(state: unknown, action: unknown): unknown {
    const next = this.machine.step(state, copyQuickly(action))
    return next === undefined && hasIdentity(state) ? state : next
  }
}

/** Longer than this, a list of actions is cut in its middle. */
const ACTIONS_SHOWN = 100

export function actionsLine(actions: readonly unknown[]): string {
  const hidden = actions.length - ACTIONS_SHOWN
  const texts = actions.map((action) => cut(show(action), MAX_SHOWN))
  if (hidden > 0) texts.splice(ACTIONS_SHOWN / 2, hidden, `… ${counted(hidden, 'more action')} …`)
  return actions.length === 0 ? 'Actions: none, as it is the first state' : `Actions: ${texts.join(', ')}`
}
