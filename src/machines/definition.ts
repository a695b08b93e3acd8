import { badArgument, requireFunction, requireLimit, requireOptions, requireSize } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import { limits } from '../core/errors/limits.js'
import { once } from '../core/memo.js'
import type { Space } from '../core/spaces/space.js'
import { absent } from '../core/values/markers.js'
import { copy } from '../core/values/plain-data.js'
import { spaceOf, spaceReader } from '../derive/exhaust.js'
import { nodeOfSchema } from '../derive/readers/io-ts/schema.js'
import { refuseOddity } from './hidden-state.js'
import type { Definition } from './store.js'
import { isLostInCopy, Survey } from './survey.js'

/** The options of `reachable`, in either of their forms. */
export interface MachineOptions {
  readonly from?: unknown
  readonly start?: () => unknown
  readonly actions: unknown
  readonly step: (state: unknown, action: unknown) => unknown
  readonly key?: (state: unknown) => unknown
  readonly maxSteps?: number
  readonly limit?: number | bigint
}

/** The search may rest on less than the whole of something. */
interface Listeners extends Pick<Definition, 'onDoubt'> {
  /** Told of each space that actions are taken from. */
  onActions(actions: Space): void
}

export function definitionOf(machine: MachineOptions, { onActions, onDoubt }: Listeners): Definition {
  requireOptions('reachable', machine, ['from', 'start', 'actions', 'step', 'key', 'maxSteps', 'limit'])
  const { from, start, step, key, maxSteps } = machine
  if (start !== undefined) {
    requireFunction('The start of reachable', start)
    if ('from' in machine)
      throw new ExhaustError('INVALID', 'reachable was given both from and start. Keep one of them.')
    if (key === undefined)
      throw badArgument(
        'With start, the key of reachable',
        'a function',
        key,
        'It says when two states are one, as in (cache) => [...cache.keys()].',
      )
  } else if (!('from' in machine)) throw badArgument('The from of reachable', 'the first state', absent)
  requireFunction('The step of reachable', step)
  if (key !== undefined) requireFunction('The key of reachable', key)
  refuseOddity(new Survey(from).oddities.find(isLostInCopy))
  return {
    from,
    copyOfFrom: copy(from),
    start,
    actionsIn: actionsOf(machine.actions, onActions),
    onDoubt,
    step,
    key,
    maxSteps: maxSteps === undefined ? undefined : requireSize('The maxSteps of reachable', maxSteps),
    limit: requireLimit('reachable', machine.limit, limits.states),
  }
}

function actionsOf(actions: unknown, onActions: (actions: Space) => void): Definition['actionsIn'] {
  if (typeof actions !== 'function' || nodeOfSchema(actions)) {
    const space = spaceOf('The actions of reachable', actions)
    return once(() => {
      onActions(space)
      return space
    })
  }
  const read = spaceReader()
  return (state) => {
    const source: unknown = Reflect.apply(actions, undefined, [state()])
    // Making a space of an array would cost more than the step.
    if (Array.isArray(source)) return source
    const space = read('The actions of a state', source)
    onActions(space)
    return space
  }
}
