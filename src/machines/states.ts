import { once } from '../core/memo.js'
import { ComputedCursor } from '../core/spaces/computed.js'
import { Provenance } from '../core/spaces/provenance.js'
import { type Cursor, Opacity, Space } from '../core/spaces/space.js'
import { copyQuickly } from './copies.js'
import { Search, type Transitions } from './search.js'

/** The states of a machine, nearest first. They are all found when the first is needed. */
export class States extends Space {
  private readonly explored = once(() => new Search(this.transitions).run())

  constructor(private readonly transitions: Transitions) {
    super()
    this.opacity = Opacity.invertible
    this.provenance = transitions.maxSteps === undefined ? Provenance.whole : Provenance.narrowed
    if (transitions.maxSteps !== undefined) this.caveats = [{ kind: 'maxSteps', limit: transitions.maxSteps }]
  }

  open(start: bigint): Cursor {
    const { states } = this.explored()
    return new ComputedCursor(states.length, (position) => copyQuickly(states[position]), Number(start))
  }

  indexOf(value: unknown): bigint | undefined {
    const position = this.explored().positionOf(value)
    return position === undefined ? undefined : BigInt(position)
  }

  override actionsTo(state: unknown): unknown[] | undefined {
    const search = this.explored()
    const position = search.positionOf(state)
    return position === undefined ? undefined : search.actionsTo(position)
  }

  protected override measure(): bigint {
    return BigInt(this.explored().states.length)
  }
}

/** The actions that lead to a state, if `space` is the states of a machine, or some of them. */
export function actionsTo(space: Space, state: Pick<Cursor, 'value'>): unknown[] | undefined {
  if (space.actionsTo) return space.actionsTo(state.value())
  const [only, other] = space.children()
  return only?.[0] === '' && !other && space.opacity < Opacity.opaque ? actionsTo(only[1], state) : undefined
}
