import { Lenders } from '../core/spaces/lineage.js'
import type { Lookalike, WithLookalikes } from '../core/spaces/lookalikes.js'
import { Provenance } from '../core/spaces/provenance.js'
import type { Cursor, View } from '../core/spaces/space.js'
import { Opacity, Space } from '../core/spaces/space.js'
import { sameValue } from '../core/values/equality.js'
import type { Sort } from '../core/values/plain-data.js'
import { isPlainObject, keysOf } from '../core/values/plain-data.js'
import type { Search } from './search.js'
import { actionsLine } from './store.js'

/** Values that a search finds one after another. */
abstract class Found extends Space implements WithLookalikes {
  override readonly borrowed = new Lenders()

  constructor(
    protected readonly search: Search,
    maxSteps: number | undefined,
  ) {
    super()
    this.opacity = Opacity.invertible
    this.provenance = maxSteps === undefined ? Provenance.whole : Provenance.narrowed
    if (maxSteps !== undefined) this.caveats = [{ kind: 'maxSteps', limit: maxSteps }]
  }

  /** Searches as far as the value at a position, and says whether there is one. */
  abstract reaches(position: number): boolean

  abstract valueAt(position: number, view?: View): unknown

  get hasLookalikes(): boolean {
    return this.search.lookalikes.byPosition.size > 0
  }

  lookalikesOf(value: Pick<Cursor, 'value'>): Lookalike[] {
    return this.search.lookalikes.of(value)
  }

  override isSearching(): boolean {
    return !this.search.isOver
  }

  open(start: bigint): Cursor | undefined {
    return this.reaches(Number(start)) ? new FoundCursor(this, Number(start)) : undefined
  }
}

class FoundCursor implements Cursor {
  constructor(
    private readonly space: Found,
    private position: number,
  ) {}

  next(): boolean {
    this.position = this.space.reaches(this.position + 1) ? this.position + 1 : 0
    return this.position > 0
  }

  value(view?: View): unknown {
    return this.space.valueAt(this.position, view)
  }

  clone(): Cursor {
    return new FoundCursor(this.space, this.position)
  }
}

/** The states of a machine, nearest first. */
export class States extends Found {
  reaches(position: number): boolean {
    const { search } = this
    return position < search.states || search.advance(() => position < search.states)
  }

  valueAt(position: number, view?: View): unknown {
    return this.search.stateAt(position, view)
  }

  indexOf(value: unknown): bigint | undefined {
    const position = this.search.find(value)
    return position === undefined ? undefined : BigInt(position)
  }

  override notesOn(state: unknown): string[] {
    return [actionsLine(this.search.actionsTo(this.search.positionOf(state) ?? 0))]
  }

  protected override measure(): bigint {
    return BigInt(this.search.finish().states)
  }
}

/** Its transitions, by state and then by action. */
export class Transitions extends Found {
  override sort: Sort = 'object'

  reaches(edge: number): boolean {
    const { search } = this
    return (
      edge < search.edges || search.advance(() => edge < search.edges) || (!search.isCutShort() && edge < search.edges)
    )
  }

  valueAt(edge: number, view?: View): unknown {
    const { search } = this
    return {
      from: search.stateAt(search.sourceOf(edge), view),
      action: search.actionOf(edge, view),
      to: search.stateAt(search.targetOf(edge), view),
    }
  }

  indexOf(value: unknown): bigint | undefined {
    const { search } = this
    const source = isPlainObject(value) && keysOf(value).length === 3 ? search.find(value.from) : undefined
    if (source === undefined || !isPlainObject(value)) return undefined
    if (!search.advance(() => source + 1 < search.firstEdges.length)) search.isCutShort()
    const target = search.positionOf(value.to)
    for (let edge = search.firstEdges[source]; edge < search.firstEdges[source + 1]; edge++)
      if (search.targetOf(edge) === target && sameValue(search.actionOf(edge), value.action)) return BigInt(edge)
    return undefined
  }

  override notesOn(transition: unknown): string[] {
    const { from, action } = Object(transition)
    return [actionsLine([...this.search.actionsTo(this.search.positionOf(from) ?? 0), action])]
  }

  protected override measure(): bigint {
    this.search.isCutShort()
    return BigInt(this.search.edges)
  }
}
