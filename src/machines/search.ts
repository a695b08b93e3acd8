// Breadth-first search, with the list of states as its own queue. From 1, by the actions ×2 and ×3, modulo 7:
//
//   states     1      2      3      4      6      5
//   targets    1 2    3 4    4 1    0 5    5 3    2 0     where each action leads, state by state
//   arrivals   -      0      1      2      3      7       5 was first reached by edge 7, which is ×3 from 4
//
// It goes only as far as it is asked to, so that a check can find a bug in a machine that has no end.

import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { walk } from '../core/iterate/scan.js'
import { once } from '../core/memo.js'
import { lastWhere } from '../core/numbers/arithmetic.js'
import { EMPTY } from '../core/spaces/list.js'
import { Originals } from '../core/spaces/originals.js'
import type { View } from '../core/spaces/space.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import { isObject, isPromise } from '../core/values/plain-data.js'
import { brief, show, showThrown } from '../core/values/show.js'
import { ValueMap } from '../core/values/value-map.js'
import { Budget } from './budget.js'
import { copyQuickly } from './copies.js'
import { HiddenState, oneKeyForAll, USE_START } from './hidden-state.js'
import { type Arrival, Lookalikes } from './lookalikes.js'
import type { Definition, Store } from './store.js'
import { actionsLine, CHANGED_INSTANCE, Copies, Replays } from './store.js'

/** A list of integers that takes four bytes for each. There are many more edges than states. */
class Integers {
  length = 0
  items = new Int32Array(16)

  push(integer: number): void {
    if (this.length === this.items.length) {
      const longer = new Int32Array(2 * this.length)
      longer.set(this.items)
      this.items = longer
    }
    this.items[this.length++] = integer
  }
}

export class Search {
  private readonly keys: unknown[] = []
  private readonly positions = new ValueMap<number>()
  private readonly store: Store
  private readonly budget: Budget
  readonly lookalikes: Lookalikes
  private readonly arrivals: number[] = []
  /** The first edge of each state that has been expanded, and then the number of edges. */
  readonly firstEdges = [0]
  private readonly targets = new Integers()
  /** For each edge, the position of its action among those of its state. */
  private readonly moves = new Integers()
  /** How many steps from the first the states before `levelEnd` are, at most. */
  private level = 0
  private levelEnd = 1
  /** What stopped the search. It is thrown again at whoever wants more than was found. */
  private refusal: [unknown] | undefined
  private hasEnded = false
  /** A step led to a state that looks different from the first, yet has its key. */
  private hasMergedAChange = false
  private readonly originals = new Originals(EMPTY)

  constructor(private readonly machine: Definition) {
    this.store = new (machine.start ? Replays : Copies)(machine, (position) => this.keys[position])
    this.budget = new Budget(machine.limit)
    this.lookalikes = new Lookalikes(this.store, (position) => this.actionsTo(position), machine.onDoubt)
  }

  get states(): number {
    return this.keys.length
  }

  get edges(): number {
    return this.firstEdges[this.firstEdges.length - 1]
  }

  get isOver(): boolean {
    return this.hasEnded
  }

  /** Searches until `isEnough`, and says whether it got that far. */
  advance(isEnough: () => boolean): boolean {
    while (!isEnough() && !this.hasEnded) {
      if (this.refusal) throw this.refusal[0]
      this.budget.requireTime(this.states, this.store.replayed)
      try {
        this.expandNext()
      } catch (error) {
        this.refusal = [error]
      }
    }
    return isEnough()
  }

  finish(): this {
    this.advance(() => false)
    return this
  }

  /** Whether `maxSteps` left states out. If it did not, the last states get their edges too. */
  readonly isCutShort = once((): boolean => {
    const [expanded, edges] = [this.finish().firstEdges.length, this.edges]
    let isCut = false
    for (let position = expanded - 1; position < this.states && !isCut; position++) {
      this.expand(position, (state) => {
        const target = this.positionOf(state)
        isCut ||= target === undefined
        return target ?? 0
      })
    }
    if (isCut) [this.firstEdges.length, this.targets.length, this.moves.length] = [expanded, edges, edges]
    return isCut
  })

  stateAt(position: number, view?: View): unknown {
    return view === 'report' && this.machine.key ? copyQuickly(this.keys[position]) : this.lookalikes.stateAt(position)
  }

  /** Among the states that have been found so far. */
  positionOf(value: unknown): number | undefined {
    const { key } = this.machine
    // A value that is no state at all may well make `key` throw.
    return key ? unlessThrown(() => this.positions.get(key(value))) : this.positions.get(value)
  }

  /** Searches on until it finds a state, or until the end. */
  find(value: unknown): number | undefined {
    for (let known = this.states; this.positionOf(value) === undefined && !this.hasEnded; known = this.states)
      this.advance(() => this.states > known)
    return this.positionOf(value)
  }

  sourceOf(edge: number): number {
    return lastWhere(this.firstEdges.length, (position) => this.firstEdges[position] <= edge)
  }

  targetOf(edge: number): number {
    return this.targets.items[edge]
  }

  actionOf(edge: number, view?: View): unknown {
    const source = this.sourceOf(edge)
    return actionAmong(
      this.machine.actionsIn(() => this.stateAt(source)),
      this.moves.items[edge],
      view,
    )
  }

  actionsTo(position: number): unknown[] {
    const actions: unknown[] = []
    for (let at = position; at > 0; at = this.sourceOf(this.arrivals[at]))
      actions.push(this.actionOf(this.arrivals[at]))
    return actions.reverse()
  }

  private expandNext(): void {
    const { maxSteps = Number.POSITIVE_INFINITY } = this.machine
    const position = this.firstEdges.length - 1
    if (this.states === 0) return void this.reach(this.store.first(), -1, undefined)
    if (position === this.levelEnd) [this.level, this.levelEnd] = [this.level + 1, this.states]
    const isLast = position === this.states || this.level === maxSteps
    if (!isLast) this.expand(position, (state, action) => this.reach(state, position, action))
    if (isLast) this.requireNoneMerged()
    this.hasEnded = isLast
  }

  private requireNoneMerged(): void {
    if (this.states === 1 && this.hasMergedAChange) throw oneKeyForAll(this.keys[0])
    for (const [position, arrivals] of this.lookalikes.byPosition) {
      // Under `maxSteps`, the last states take no step.
      if (position + 1 >= this.firstEdges.length) continue
      const odd = arrivals.find(
        (arrival) => !unlessThrown(() => this.lent(arrival.action, () => this.stepsAlike(arrival))),
      )
      if (odd) throw this.lookalikes.toldApart(odd, 'A step')
    }
  }

  /** Whether a lookalike has the actions of its state, in any order, and each leads where it does from there. */
  private stepsAlike(arrival: Arrival): boolean {
    const { actionsIn, step } = this.machine
    const state = this.lookalikes.stateOf(arrival)
    const [first, end] = [this.firstEdges[arrival.position], this.firstEdges[arrival.position + 1]]
    const own = this.lent(state, () => actionsIn(() => state))
    const stored = actionsIn(() => this.stateAt(arrival.position))
    const edges = new ValueMap<number>()
    const areTheSame = own === stored && 'open' in own
    if (!areTheSame)
      for (let edge = first; edge < end; edge++) edges.getOrInsert(actionAmong(stored, this.moves.items[edge]), edge)

    const taken = new Set<number | undefined>()
    forEachAction(own, (action, move) => {
      const edge = areTheSame ? first + move : edges.get(action)
      const target = this.lent([state, action], () => this.positionOf(step(state, action)))
      taken.add(edge !== undefined && target === this.targetOf(edge) ? edge : undefined)
    })
    return !taken.has(undefined) && taken.size === end - first
  }

  /** A step may change what it is given, which later steps must not see. */
  private lent<T>(given: unknown, step: () => T): T {
    if (!isObject(given)) return step()
    const loan = this.originals.lend()
    loan.watch(given)
    const result = step()
    loan.end()
    return result
  }

  /** Takes each action in a state. `arrive` gives the position of what comes of it. */
  private expand(position: number, arrive: (state: unknown, action: unknown) => number): void {
    const stepWith = this.store.stepsFrom(position)
    let taking: [action: unknown] | undefined
    try {
      const actions = this.machine.actionsIn(() => this.stateAt(position))
      const take = (action: unknown, move: number): void => {
        taking = [action]
        const target = this.lent(action, () => arrive(stepWith(action), action))
        if (!('open' in actions) && this.isListedTwice(actions, move, target)) return
        this.targets.push(target)
        this.moves.push(move)
      }
      forEachAction(actions, take)
    } catch (error) {
      const isOurs = error instanceof ExhaustError && (error.code === 'LIMIT' || error.code === 'NONDETERMINISTIC')
      throw isOurs ? error : this.failure(error, position, taking)
    }
    this.firstEdges.push(this.targets.length)
  }

  private isListedTwice(actions: readonly unknown[], move: number, target: number): boolean {
    for (let edge = this.edges; edge < this.targets.length; edge++)
      if (this.targets.items[edge] === target && sameValue(actions[this.moves.items[edge]], actions[move])) return true
    return false
  }

  private reach(state: unknown, parent: number, action: unknown): number {
    const { key, limit } = this.machine
    if (isPromise(state)) throw new TypeError('A state cannot be a promise. Make step synchronous.')
    const own = key ? key(state) : state
    if (this.states === limit && this.positions.get(own) === undefined) throw this.budget.tooManyStates()
    const known = this.states
    const position = this.positions.getOrInsert(own, known, () => {
      this.keys.push(this.store.keep(state, own, parent, action))
      this.arrivals.push(this.targets.length)
      return this.keys[known]
    })
    if (position === known) this.budget.keep(this.store.wordsOfLast, this.states)
    if (position === known && this.store.holdsOriginal(state, parent, action))
      this.lookalikes.add({ position, parent, action, holdsOriginal: true })
    if (position < known && this.store.isNewForm(state, position)) this.lookalikes.add({ position, parent, action })
    if (key && this.states === 1 && position < known)
      this.hasMergedAChange ||= own === undefined || show(state) !== show(this.store.stateAt(0))
    return position
  }

  /** Without an action that was being taken, it was the function `actions` that threw. */
  private failure(cause: unknown, position: number, taking: [unknown] | undefined): Error {
    const path = actionsLine([...this.actionsTo(position), ...(taking ?? [])])
    if (cause instanceof HiddenState) return new ExhaustError('INVALID', `${cause.message}\n${path}`)
    if (cause === CHANGED_INSTANCE)
      return new ExhaustError(
        'INVALID',
        `The step of reachable changed a class instance or a closure in a state, and those cannot be copied. ${USE_START}\n${path}`,
      )
    const lines = [
      taking
        ? `The last of these actions${this.machine.key ? ', or key on its result,' : ''} threw ${showThrown(cause)}`
        : `The actions of a state could not be listed: ${showThrown(cause)}`,
      path,
      `${taking ? 'State before it' : 'State'}: ${brief(this.keys[position])}`,
    ]
    return Object.assign(new ExhaustError('INVALID', lines.join('\n')), { cause })
  }
}

const actionAmong = (actions: Space | readonly unknown[], move: number, view?: View): unknown =>
  'open' in actions ? valueAt(actions, move, view) : actions[move]

function forEachAction(actions: Space | readonly unknown[], take: (action: unknown, move: number) => void): void {
  if ('open' in actions) walk(actions, (cursor, move) => take(cursor.value(), move))
  else actions.forEach(take)
}
