// The arrivals at a state that differ from it only in the order of keys or members, or in which parts are one object.
// So does one that holds an object of the caller's, such as a constant, where the search holds a copy.
// Searching on from each would visit every order, so each is only kept as the step that led to it.

import { unlessThrown } from '../core/errors/errors.js'
import type { Lookalike } from '../core/spaces/lookalikes.js'
import type { Cursor } from '../core/spaces/space.js'
import { cut, MAX_SHOWN, show } from '../core/values/show.js'
import { append } from '../core/values/value-map.js'
import { HiddenState, USE_START } from './hidden-state.js'
import { actionsLine, type Store } from './store.js'

export interface Arrival {
  readonly position: number
  readonly parent: number
  readonly action: unknown
  /** It has the form of its state, and differs by holding an object of the caller's. */
  readonly holdsOriginal?: boolean
}

export class Lookalikes {
  readonly byPosition = new Map<number, Arrival[]>()
  /** While a value is being made: the arrival to give in place of its state, and the states that were asked for. */
  private standIn: Arrival | undefined
  private asked: Set<number> | undefined

  constructor(
    private readonly store: Store,
    private readonly actionsTo: (position: number) => unknown[],
    private readonly onDoubt: () => void,
  ) {}

  add(arrival: Arrival): void {
    append(this.byPosition, arrival.position, arrival)
  }

  stateAt(position: number): unknown {
    this.asked?.add(position)
    return this.standIn?.position === position ? this.stateOf(this.standIn) : this.store.stateAt(position)
  }

  /** It may hold the caller's own objects, so it is only ever lent. */
  stateOf({ parent, action }: Arrival): unknown {
    return parent < 0 ? this.store.first() : this.store.stepsFrom(parent)(action)
  }

  of(maker: Pick<Cursor, 'value'>): Lookalike[] {
    const asked = new Set<number>()
    this.whileMaking({ asked }, () => unlessThrown(() => maker.value()))
    return [...asked]
      .flatMap((position) => this.byPosition.get(position) ?? [])
      .map((standIn) => ({
        value: (view) => this.whileMaking({ standIn }, () => maker.value(view)),
        toldApartBy: (who) => this.toldApart(standIn, who),
        doubt: this.onDoubt,
      }))
  }

  toldApart(arrival: Arrival, who: string): Error {
    const [stored, other] = [this.store.stateAt(arrival.position), this.stateOf(arrival)].map(show)
    if (arrival.holdsOriginal)
      return new HiddenState(
        [
          `${who} tells a state of reachable from its copy, so it compares some part by identity: ${cut(stored, MAX_SHOWN)}`,
          actionsLine(this.actionsTo(arrival.position)),
          `Compare that part by value. Or else: ${USE_START}`,
        ].join('\n'),
      )
    const [difference, key] =
      stored === other
        ? ['which of their parts are one object', '(state) => [state, state.a === state.b]']
        : ['the order of their keys or members', '(state) => Object.entries(state) or (map) => [...map]']
    return new HiddenState(
      [
        `${who} tells apart two states that reachable takes for one, as they differ only in ${difference}.`,
        `  ${cut(stored, MAX_SHOWN)}    ${actionsLine(this.actionsTo(arrival.position))}`,
        `  ${cut(other, MAX_SHOWN)}    ${actionsLine([...this.actionsTo(arrival.parent), arrival.action])}`,
        `Give a key that shows the difference, such as ${key}.`,
      ].join('\n'),
    )
  }

  private whileMaking(watch: { standIn?: Arrival; asked?: Set<number> }, make: () => unknown): unknown {
    const before = { standIn: this.standIn, asked: this.asked }
    Object.assign(this, watch)
    try {
      return make()
    } finally {
      Object.assign(this, before)
    }
  }
}
