// Breadth-first search, with the list of states as its own queue. From 1, by the actions ×2 and ×3, modulo 7:
//
//   states    1   2   3   4   6   5
//   parents   -   0   0   1   1   3       5 came from states[3], which is 4,
//   moves     -   0   1   0   1   1       by action 1, so the way to it is ×2, ×2, ×3

import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { counted, overLimit } from '../core/errors/limits.js'
import { walk } from '../core/iterate/scan.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import { copy, isObject, isPromise } from '../core/values/plain-data.js'
import { brief, showThrown } from '../core/values/show.js'
import { ValueMap } from '../core/values/value-map.js'
import { copyQuickly, copyTree, isTree, watchInstances } from './copies.js'

export interface Transitions {
  readonly from: unknown
  actionsIn(state: unknown): Space | readonly unknown[]
  /** Whether an object of the caller's among the actions is no longer what it was. */
  haveActionsChanged(): boolean
  step(state: unknown, action: unknown): unknown
  readonly key: ((state: unknown) => unknown) | undefined
  readonly maxSteps: number | undefined
  readonly limit: number
}

export class Search {
  /** No code of the caller's gets to hold one of these. */
  readonly states: unknown[] = []
  private readonly areTrees: boolean[] = []
  private readonly parents: number[] = []
  private readonly moves: number[] = []
  private readonly positions = new ValueMap<number>()

  /** Without a key, one copy of a state serves both the list and the map. */
  private lastDetached: unknown
  private readonly detach = (object: object): unknown => {
    this.lastDetached = copyQuickly(object)
    return this.lastDetached
  }

  constructor(private readonly transitions: Transitions) {}

  run(): this {
    const { from, maxSteps = Number.POSITIVE_INFINITY } = this.transitions
    this.reach(from, -1, -1)
    let position = 0
    for (let steps = 0; steps < maxSteps && position < this.states.length; steps++) {
      for (const end = this.states.length; position < end; position++) this.expand(position)
      // Looking once at the start spares a search that may never end.
      if (steps === 0) this.requireSameActions()
    }
    this.requireSameActions()
    return this
  }

  positionOf(value: unknown): number | undefined {
    const { key } = this.transitions
    // A value that is no state at all may well make `key` throw.
    return key ? unlessThrown(() => this.positions.get(key(value))) : this.positions.get(value)
  }

  actionsTo(position: number): unknown[] {
    const actions: unknown[] = []
    for (let at = position; at > 0; at = this.parents[at]) actions.push(this.actionAt(this.parents[at], this.moves[at]))
    return actions.reverse()
  }

  private requireSameActions(): void {
    if (this.transitions.haveActionsChanged()) throw changedAction()
  }

  private actionAt(position: number, move: number): unknown {
    const actions = this.transitions.actionsIn(this.states[position])
    return 'open' in actions ? valueAt(actions, move) : actions[move]
  }

  private expand(position: number): void {
    const { actionsIn, step, key } = this.transitions
    const state = this.states[position]
    const copyOf = this.areTrees[position] ? copyTree : copy
    const hasChanged = this.areTrees[position] ? undefined : watchInstances(state, key)
    let move: number | undefined
    const take = (action: unknown, index: number): void => {
      move = index
      this.reach(step(copyOf(state), action), position, index)
    }
    try {
      const actions = actionsIn(state)
      if ('open' in actions) walk(actions, (cursor, index) => take(cursor.value(), index))
      else for (let index = 0; index < actions.length; index++) take(actions[index], index)
    } catch (error) {
      throw this.states.length > this.transitions.limit ? error : this.failure(error, position, move)
    }
    if (hasChanged?.()) throw this.changedInstance(position)
  }

  private reach(state: unknown, parent: number, move: number): void {
    const { key, limit } = this.transitions
    const position = this.states.length
    if (this.positions.getOrInsert(key ? key(state) : state, position, this.detach) !== position) return
    if (isPromise(state)) throw new TypeError('A state cannot be a promise. Make step synchronous.')
    const kept = key || !isObject(state) ? copyQuickly(state) : this.lastDetached
    this.areTrees.push(isTree(kept))
    this.parents.push(parent)
    this.moves.push(move)
    if (this.states.push(kept) <= limit) return
    const advice =
      'Raise it with the option { limit }, bound the search with maxSteps, or let key leave out what does not matter.'
    throw overLimit(`reachable found at least ${counted(this.states.length, 'state')}`, limit, advice)
  }

  /** Without a `move`, it was the function `actions` that threw. */
  private failure(cause: unknown, position: number, move: number | undefined): Error {
    const actions = [...this.actionsTo(position), ...(move === undefined ? [] : [this.actionAt(position, move)])]
    const lines = [
      move === undefined
        ? `The actions of a state could not be listed: ${showThrown(cause)}`
        : `The last of these actions${this.transitions.key ? ', or key on its result,' : ''} threw ${showThrown(cause)}`,
      actionsLine(actions),
      `${move === undefined ? 'State' : 'State before it'}: ${brief(this.states[position])}`,
    ]
    return Object.assign(new ExhaustError('INVALID', lines.join('\n')), { cause })
  }

  private changedInstance(position: number): Error {
    const problem = 'The step of reachable changed a class instance in a state, and those cannot be copied.'
    return new ExhaustError(
      'INVALID',
      `${problem} Keep plain data in the state, or return a new instance.\n${actionsLine(this.actionsTo(position))}`,
    )
  }
}

const changedAction = (): Error =>
  new ExhaustError(
    'INVALID',
    'The step of reachable changed an action, which later steps then saw. Copy it before you change it.',
  )

/** Longer than this, a list of actions is cut in its middle. */
const ACTIONS_SHOWN = 100

export function actionsLine(actions: readonly unknown[]): string {
  const hidden = actions.length - ACTIONS_SHOWN
  const texts = actions.map((action) => brief(action))
  if (hidden > 0) texts.splice(ACTIONS_SHOWN / 2, hidden, `… ${counted(hidden, 'more action')} …`)
  return actions.length === 0 ? 'Actions: none, as it is the first state' : `Actions: ${texts.join(', ')}`
}
