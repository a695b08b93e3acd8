// The two ways of having a state again: by copying it, or by making it anew and replaying the actions that led to it.

import { ExhaustError } from '../core/errors/errors.js'
import { counted } from '../core/errors/limits.js'
import { Bits } from '../core/numbers/bits.js'
import type { Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { copy, hasIdentity, isObject } from '../core/values/plain-data.js'
import { brief } from '../core/values/show.js'
import { copyAsSurveyed, copyQuickly, copyTree } from './copies.js'
import { differInOrder, ORDER_WARNING, oddityText, refuseGetters, sharedWarning, visibleIn } from './hidden-state.js'
import { isLostInCopy, type Oddity, Survey } from './survey.js'

/** A machine, with its options checked. */
export interface Definition {
  readonly from: unknown
  /** `from` is a copy, so it no longer shows these. */
  readonly odditiesOfFrom: readonly Oddity[]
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
  /** Told that a step gave the state at a position again. */
  onRepeat?(state: unknown, position: number): void
  /** The steps that were taken only to have a state again. */
  readonly replayed: number
}

/** Thrown by a step that changed what the search had kept. */
export const CHANGED_INSTANCE = Symbol('changed an instance')

/** A getter in one of so many first states is refused. A later one gets a warning, as released programs may rely on it. */
const STRICT_STATES = 32

type Warning = 'shared' | 'order' | 'oddity'

const uncopiedIn = (state: unknown): object[] => [...new Set(new Survey(state).uncopied)]

export class Copies implements Store {
  readonly replayed = 0
  private readonly states: unknown[] = []
  private readonly trees = new Bits()
  private readonly withUncopied = new Bits()
  private readonly withUnordered = new Bits()
  private readonly warnings = new Set<Warning>()

  constructor(
    private readonly machine: Definition,
    private readonly keyAt: (position: number) => unknown,
  ) {}

  first(): unknown {
    return this.machine.from
  }

  keep(state: unknown, key: unknown): unknown {
    const position = this.states.length
    const survey = new Survey(state)
    if (position < STRICT_STATES) refuseGetters(survey)
    const surveyOfKey = this.machine.key ? new Survey(key) : survey
    const ofState = position === 0 ? this.machine.odditiesOfFrom : survey.oddities
    this.warnOf(ofState.find(isLostInCopy) ?? surveyOfKey.oddities[0])
    if (survey.isTree) this.trees.add(position)
    if (survey.uncopied.length > 0) this.withUncopied.add(position)
    if (survey.hasUnordered) this.withUnordered.add(position)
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
      const shared =
        uncopied.length > 0 && !this.warnings.has('shared') && uncopiedIn(next).find((part) => uncopied.includes(part))
      if (shared) this.warn('shared', sharedWarning(shared))
      return next
    }
  }

  onRepeat(state: unknown, position: number): void {
    // With a key, the caller has said when two states are one.
    if (this.machine.key) return
    if (isObject(state) && !this.warnings.has('oddity')) this.warnOf(new Survey(state).oddities[0])
    const mayDiffer = this.withUnordered.has(position) && !this.warnings.has('order')
    if (mayDiffer && differInOrder(this.states[position], state)) this.warn('order', ORDER_WARNING)
  }

  private warnOf(oddity: Oddity | undefined): void {
    if (oddity && !this.warnings.has('oddity')) this.warn('oddity', oddityText(oddity))
  }

  private warn(about: Warning, warning: string): void {
    this.warnings.add(about)
    this.machine.onDoubt()
    console.warn(`exhaust-ts: ${warning}`)
  }
}

export class Replays implements Store {
  replayed = 0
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
    return copyQuickly(key)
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
  const texts = actions.map((action) => brief(action))
  if (hidden > 0) texts.splice(ACTIONS_SHOWN / 2, hidden, `… ${counted(hidden, 'more action')} …`)
  return actions.length === 0 ? 'Actions: none, as it is the first state' : `Actions: ${texts.join(', ')}`
}
