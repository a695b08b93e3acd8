import { badArgument, requireFunction, requireLimit, requireOptions, requireSize } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import type { Exhaust, Source, TypeOf } from '../core/exhaust.js'
import { Originals } from '../core/spaces/originals.js'
import { absent } from '../core/values/markers.js'
import { copy } from '../core/values/plain-data.js'
import { brief } from '../core/values/show.js'
import { instanceOf, spaceOf, spaceReader } from '../derive/exhaust.js'
import { nodeOfSchema } from '../derive/readers/io-ts/schema.js'
import { copyQuickly } from './copies.js'
import type { Transitions } from './search.js'
import { States } from './states.js'

/** A state machine, but for its `actions`. */
interface Machine<State, Action> {
  readonly from: State
  /** Gives the next state. It is handed a copy, which it may change. */
  readonly step: (state: State, action: Action) => State
  /** Two states are one if their keys are the same value. By default a state is its own key. */
  readonly key?: (state: State) => unknown
  /** The most actions on the way to a state. */
  readonly maxSteps?: number
  /** The most states, 10^6 by default. */
  readonly limit?: number | bigint
}

/**
 * The states of a machine, with the way to each.
 * @example
 * const states: Reachable<number, 1> = reachable({ from: 0, actions: [1], step: (n, by) => (n + by) % 3 })
 */
export interface Reachable<State, Action> extends Exhaust<State> {
  /** A shortest list of actions that leads to a state. Any other value is OUT_OF_RANGE. */
  pathTo(state: State): Action[]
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
  machine: Machine<State, TypeOf<Actions>> & { readonly actions: (state: State) => Actions },
): Reachable<State, TypeOf<Actions>>
export function reachable<State, const Actions extends Source>(
  machine: Machine<State, TypeOf<Actions>> & { readonly actions: Actions },
): Reachable<State, TypeOf<Actions>>
export function reachable(
  machine: Machine<unknown, unknown> & { readonly actions: unknown },
): Reachable<unknown, unknown> {
  requireOptions('reachable', machine, ['from', 'actions', 'step', 'key', 'maxSteps', 'limit'])
  const { from, step, key, maxSteps } = machine
  if (!('from' in machine)) throw badArgument('The from of reachable', 'the first state', absent)
  requireFunction('The step of reachable', step)
  if (key !== undefined) requireFunction('The key of reachable', key)
  const states = new States({
    from: copy(from),
    ...actionsOf(machine.actions),
    step,
    key,
    maxSteps: maxSteps === undefined ? undefined : requireSize('The maxSteps of reachable', maxSteps),
    limit: requireLimit('reachable', machine.limit, limits.states),
  })
  const pathTo = (state: unknown): unknown[] => {
    const actions = states.actionsTo(state)
    if (actions) return actions
    throw new ExhaustError(
      'OUT_OF_RANGE',
      `${brief(state)} is not among the states that were reached, so no actions lead to it.`,
    )
  }
  return Object.assign(instanceOf(states), { pathTo })
}

function actionsOf(actions: unknown): Pick<Transitions, 'actionsIn' | 'haveActionsChanged'> {
  if (typeof actions !== 'function' || nodeOfSchema(actions)) {
    const space = spaceOf('The actions of reachable', actions)
    const originals = new Originals(space)
    return { actionsIn: () => space, haveActionsChanged: () => originals.changes().length > 0 }
  }
  const read = spaceReader()
  const actionsIn: Transitions['actionsIn'] = (state) => {
    const source: unknown = Reflect.apply(actions, undefined, [copyQuickly(state)])
    // An action that is listed twice does no harm, and looking for repeats would cost more than the step.
    return Array.isArray(source) ? source : read('The actions of a state', source)
  }
  return { actionsIn, haveActionsChanged: () => false }
}
