import { requireFunction, requireOptions } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { Exhaust, NoInference, Source, TypeOf } from '../core/exhaust.js'
import { Computed } from '../core/spaces/computed.js'
import { afterReading } from '../core/spaces/deferred.js'
import { Filter } from '../core/spaces/filter.js'
import { EMPTY } from '../core/spaces/list.js'
import { withCaveats } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { isPromise } from '../core/values/plain-data.js'
import { brief } from '../core/values/show.js'
import { instanceOf } from '../derive/exhaust.js'
import type { MachineOptions } from './definition.js'
import { definitionOf } from './definition.js'
import { diagramOf } from './diagram.js'
import { leadsToGoal } from './graph.js'
import { Search } from './search.js'
import { States, Transitions } from './states.js'
import { toursOf } from './tours.js'

interface SearchBounds {
  /** The most actions on the way to a state. */
  readonly maxSteps?: number
  /** The most states, 10^6 by default. */
  readonly limit?: number | bigint
}

/** A state machine whose states are copied, but for its `actions`. */
interface Copied<State, Action> extends SearchBounds {
  readonly from: State
  /** Gives the next state. It is handed a copy, which it may change. */
  readonly step: (state: State, action: Action) => State
  /** Two states are one if their keys are the same value. By default a state is its own key. */
  readonly key?: (state: State) => unknown
}

/** One whose states cannot be copied. Each is made anew, and the actions that lead to it are replayed. */
interface Replayed<State, Action> extends SearchBounds {
  readonly start: () => State
  /** Gives the next state, or changes the one that it is handed and returns nothing. */
  // biome-ignore lint/suspicious/noConfusingVoidType: a method that changes its object mostly returns void
  readonly step: (state: State, action: Action) => NoInference<State> | void
  readonly key: (state: State) => unknown
}

/**
 * One step of a machine.
 * @example
 * const up: Transition<number, 'up'> = { from: 0, action: 'up', to: 1 }
 */
export interface Transition<State, Action> {
  from: State
  action: Action
  to: State
}

/**
 * The states of a machine, with the way to each.
 * @example
 * const states: Reachable<number, 1> = reachable({ from: 0, actions: [1], step: (n, by) => (n + by) % 3 })
 */
export interface Reachable<State, Action> extends Exhaust<State> {
  /** A shortest list of actions that leads to a state. Any other value is OUT_OF_RANGE. */
  pathTo(state: State): Action[]
  /** Each action in each state, by state and then by action. */
  readonly transitions: Exhaust<Transition<State, Action>>
  /** The states from which no state that satisfies `goal` can be reached. */
  trapped(goal: (state: State) => unknown): Exhaust<State>
  /** Walks from the first state that take every transition between them, in few steps. */
  tours(): Exhaust<Transition<State, Action>[]>
  /** Mermaid text, without the steps that change nothing. States with the same `label` share a box. */
  diagram(options?: { readonly label?: (state: State) => string }): string
}

/**
 * Each state that a machine can reach, nearest first. `actions` is a source, or a function from a state to one.
 * A failing check prints the actions that lead to its state.
 * @example
 * const states = reachable({ from: 1, actions: [2, 3], step: (n, factor) => (n * factor) % 7 })
 * states.toArray() // [1, 2, 3, 4, 6, 5]
 * states.pathTo(5) // [2, 2, 3]
 */
export function reachable<State, const Actions extends Source>(
  machine: Copied<State, TypeOf<Actions>> & { readonly actions: (state: State) => Actions },
): Reachable<State, TypeOf<Actions>>
export function reachable<State, const Actions extends Source>(
  machine: Copied<State, TypeOf<Actions>> & { readonly actions: Actions },
): Reachable<State, TypeOf<Actions>>
export function reachable<State, const Actions extends Source>(
  machine: Replayed<State, TypeOf<Actions>> & { readonly actions: (state: State) => Actions },
): Reachable<State, TypeOf<Actions>>
export function reachable<State, const Actions extends Source>(
  machine: Replayed<State, TypeOf<Actions>> & { readonly actions: Actions },
): Reachable<State, TypeOf<Actions>>
export function reachable(machine: MachineOptions): Reachable<unknown, unknown> {
  const restOn = (other: Space): void => {
    for (const space of [states, transitions]) space.borrowed.add(other)
  }
  const definition = definitionOf(machine, { onActions: restOn, onDoubt: () => restOn(DOUBTFUL) })
  const search = new Search(definition)
  const [states, transitions] = [new States(search, definition.maxSteps), new Transitions(search, definition.maxSteps)]

  /** A space that needs the whole graph. Under `maxSteps`, the call itself finds out whether there is one. */
  const fromWholeGraph = <T>(call: string, build: () => Space): Exhaust<T> => {
    if (definition.maxSteps !== undefined && search.isCutShort()) {
      const problem = `${call} needs every state, and maxSteps ${definition.maxSteps} leaves some out.`
      throw new ExhaustError(
        'INVALID',
        `${problem} Raise it or take it away, and bound the machine by its actions or its key.`,
      )
    }
    return instanceOf(afterReading([states], build))
  }

  return Object.assign(instanceOf(states), {
    transitions: instanceOf<Transition<unknown, unknown>>(transitions),
    pathTo(state: unknown): unknown[] {
      const position = search.find(state)
      if (position !== undefined) return search.actionsTo(position)
      throw new ExhaustError(
        'OUT_OF_RANGE',
        `${brief(state)} is not among the states that were reached, so no actions lead to it.`,
      )
    },
    trapped(goal: (state: unknown) => unknown): Exhaust<unknown> {
      requireFunction('trapped(goal)', goal)
      return fromWholeGraph('trapped', () => {
        const leads = leadsToGoal(search.finish(), (position) => {
          const state = { value: () => search.stateAt(position) }
          const answer = isGoal(goal(state.value()))
          const odd = search.lookalikes.of(state).find((other) => isGoal(goal(other.value())) !== answer)
          if (odd) throw odd.toldApartBy('The goal of trapped')
          return answer
        })
        return new Filter(states, (state) => !leads[search.positionOf(state) ?? 0])
      })
    },
    tours: (): Exhaust<Transition<unknown, unknown>[]> =>
      fromWholeGraph('tours', () => spaceOfTours(toursOf(search.finish()), transitions)),
    diagram(options: { readonly label?: (state: unknown) => string } = {}): string {
      requireOptions('diagram', options, ['label'])
      if (options.label !== undefined) requireFunction('The label of diagram', options.label)
      return diagramOf(search, options.label)
    },
  })
}

/** What a search rests on once it has warned, so that no report says "exactly". */
const DOUBTFUL = withCaveats(EMPTY, [{ kind: 'hidden state' }])

/** A promise would count as true in every state, and leave none trapped. */
function isGoal(result: unknown): boolean {
  if (isPromise(result))
    throw new ExhaustError('INVALID', 'The goal of trapped returned a promise. Make it synchronous.')
  return Boolean(result)
}

function spaceOfTours(tours: readonly number[][], transitions: Transitions): Space {
  const byEdges = new Map(tours.map((edges, position) => [edges.join(), position]))
  const space = new Computed({
    count: tours.length,
    at: (position, view) => tours[position].map((edge) => transitions.valueAt(edge, view)),
    positionOf: (tour) =>
      Array.isArray(tour) ? byEdges.get(tour.map((each) => transitions.indexOf(each)).join()) : undefined,
    sort: 'array',
  })
  // They are some of the walks of the machine, so no rule about them is a rule about it.
  return withCaveats(space, [{ kind: 'untraced' }])
}
