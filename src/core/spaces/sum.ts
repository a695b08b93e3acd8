import { holdable } from '../errors/limits.js'
import { oncePerSearch } from '../memo.js'
import { lastWhere } from '../numbers/arithmetic.js'
import { isEmptied, withoutMembers } from './emptied.js'
import { EMPTY, isList, List } from './list.js'
import { withCaveats } from './provenance.js'
import { type Child, type Cursor, Opacity, type Opener, Space, type View } from './space.js'

/** Members that share a part each search it anew, which is exponential in depth unless the answers are kept. */
const DEEP = 6
const indexOnce = oncePerSearch<bigint | undefined>()
const holdsOnce = oncePerSearch<boolean>()

/** Each member in turn. No value is in two members. */
export class Sum extends Space {
  override readonly kind = 'sum'
  private knownOffsets: bigint[] | undefined

  /** `declared` are the members before overlap was taken out of them: the same values, in simpler spaces. */
  constructor(
    readonly members: readonly Space[],
    readonly declared: readonly Space[] = members,
    private readonly summary?: readonly Child[],
  ) {
    super()
    this.inherit(declared, Math.max(...new Set(members.map((member) => member.opacity))), 0)
    this.hasNamed = members.some((member) => member.hasNamed)
    this.sort = members.every((member) => member.sort === members[0].sort) ? members[0].sort : undefined
    if (members.every((member) => member.size !== undefined)) this.count()
  }

  /** The index at which each member starts, then the count. */
  get offsets(): readonly bigint[] {
    if (!this.knownOffsets) {
      const offsets = [0n]
      for (const member of this.members) offsets.push(holdable(offsets[offsets.length - 1] + member.count()))
      this.knownOffsets = offsets
    }
    return this.knownOffsets
  }

  /** The position of the member that holds `index`. */
  memberAt(index: bigint): number {
    const { offsets } = this
    return lastWhere(this.members.length, (position) => offsets[position] <= index)
  }

  open(start: bigint, opener: Opener): Cursor | undefined {
    if (this.size === 0n) return undefined
    for (let position = start === 0n ? 0 : this.memberAt(start); position < this.members.length; position++) {
      const current = opener(this.members[position], start === 0n ? 0n : start - this.offsets[position])
      if (current) return new SumCursor(this.members, opener, position, current)
    }
    return undefined
  }

  indexOf(value: unknown): bigint | undefined {
    return this.depth < DEEP ? this.search(value) : indexOnce(this, value, () => this.search(value))
  }

  override has(value: unknown): boolean {
    return this.depth < DEEP ? this.holds(value) : holdsOnce(this, value, () => this.holds(value))
  }

  private search(value: unknown): bigint | undefined {
    for (let position = 0; position < this.members.length; position++) {
      const index = this.members[position].indexOf(value)
      if (index !== undefined) return position === 0 ? index : this.offsets[position] + index
    }
    return undefined
  }

  private holds(value: unknown): boolean {
    return this.declared.some((member) => member.has(value))
  }

  override children(): readonly Child[] {
    return this.summary ?? this.declared.map((member) => ['', member])
  }

  /** A member that was rebuilt, as in a reversed union, borrows apart from the one that was declared. */
  override sources(): readonly Child[] {
    const borrowers = this.members.filter(({ opacity }) => opacity === Opacity.opaque)
    return [...this.children(), ...borrowers.map((member): Child => ['', member])]
  }

  protected override measure(): bigint {
    return this.offsets[this.members.length]
  }
}

export const isSum = (space: Space): space is Sum => space.kind === 'sum'

/** Joins members that are known to be disjoint. `summary` stands for them in an outline. */
export function sum(members: readonly Space[], declared = members, summary?: readonly Child[]): Space {
  const inhabited = members.filter((member) => member.size !== 0n)
  if (inhabited.length === 0) return withoutMembers(EMPTY, declared)
  if (inhabited.every(isList) && declared.every(isList)) return joinLists(inhabited, declared)
  const [first] = inhabited
  const isAlone =
    inhabited.length === 1 && !summary && declared.every((member) => member === first || isEmptied(member))
  const empty = declared.filter((member) => member.size === 0n)
  return withoutMembers(isAlone ? first : new Sum(inhabited, declared, summary), empty)
}

function joinLists(lists: readonly List[], declared: readonly List[]): Space {
  const owned = new Set(lists.flatMap((list) => [...(list.owned ?? [])]))
  const joined = new List(
    lists.flatMap((list) => list.values),
    owned.size > 0 ? owned : undefined,
  )
  return withCaveats(
    joined,
    declared.flatMap((list) => list.caveats),
  )
}

/** A union with few members keeps their cursors, since each is back at its start when it is left. */
const KEPT_CURSORS = 64

class SumCursor implements Cursor {
  /** `null` marks a member that turned out to be empty. */
  private readonly kept: (Cursor | null | undefined)[] = []

  constructor(
    private readonly members: readonly Space[],
    private readonly opener: Opener,
    private position: number,
    private current: Cursor,
  ) {}

  next(): boolean {
    return this.current.next() || this.nextMember()
  }

  value(view?: View): unknown {
    return this.current.value(view)
  }

  clone(): Cursor {
    return new SumCursor(this.members, this.opener, this.position, this.current.clone())
  }

  private nextMember(): boolean {
    const { members, kept, position: from } = this
    for (let position = from + 1; ; position++) {
      if (position === members.length) position = 0
      let cursor = position === from ? this.current : kept[position]
      if (cursor === undefined) {
        cursor = this.opener(members[position], 0n) ?? null
        if (position < KEPT_CURSORS) kept[position] = cursor
      }
      if (cursor === null) continue
      this.position = position
      this.current = cursor
      return position > from
    }
  }
}
