// The places of a space that is derived on demand. Like the parts of a space that can be counted, they are made when
// first asked for. A place remembers what has been drawn at it, so that later rows can bring what earlier ones lacked.

import { isConstraint } from '../core/choices/relaxed.js'
import { memoize } from '../core/memo.js'
import { gcd, max, min } from '../core/numbers/arithmetic.js'
import { EMPTY, List } from '../core/spaces/list.js'
import { OpenArrays } from '../core/spaces/open-ended.js'
import type { Product } from '../core/spaces/product.js'
import type { Range } from '../core/spaces/range.js'
import type { Child } from '../core/spaces/space.js'
import { type Space, valueAt } from '../core/spaces/space.js'
import type { Conversion, Restriction } from '../core/spaces/structure.js'
import { structureOf } from '../core/spaces/structure.js'
import type { Sum } from '../core/spaces/sum.js'
import { MAX_DEALT } from '../derive/leaves/leaves.js'
import type { Derived, Fault } from '../derive/results/derived.js'
import type { Domain } from '../derive/results/on-demand.js'
import { OpenLeaf, Pending } from '../derive/results/on-demand.js'
import type { Shape } from '../derive/shapes/shape.js'

/** What is chosen at a place. */
export type PlaceRole =
  | RoleOfKind<'none', Space>
  | RoleOfKind<'leaf', OpenLeaf>
  /** One of the values of a space that can be counted, by its index. */
  | RoleOfKind<'index', Space>
  | RoleOfKind<'sum', Sum>
  | RoleOfKind<'recursion', Pending>
  | RoleOfKind<'array', OpenArrays>
  | RoleOfKind<'product', Product>
  | RoleOfKind<'restriction', Restriction>
  | RoleOfKind<'conversion', Conversion>

/** All roles have the same two keys, as a draw asks for the kind at every step, and that is slow on mixed objects. */
interface RoleOfKind<Kind, Of extends Space> {
  readonly kind: Kind
  readonly space: Of
}

/** Up to so many places, each path has its own. Past that, a container that was met before shares the places in it. */
const MAX_OWN_PLACES = 4000

/** No place lies below more than so many others, which keeps a draw within the call stack. */
const MAX_PLACE_DEPTH = 1000

/** `memoize` for the places of one space. They are numbered, and a draw asks at every step. */
export function perPlace<V>(compute: (place: Place) => V): (place: Place) => V {
  const results: [V][] = []
  return (place) => {
    results[place.id] ??= [compute(place)]
    return results[place.id][0]
  }
}

const NO_PLACES: readonly Place[] = []

/** Some places of one space. Unlike a Set, it is emptied for each row at no cost. */
export class PlaceSet {
  private readonly marks: number[] = []
  private mark = 1

  has({ id }: Place): boolean {
    return id < this.marks.length && this.marks[id] === this.mark
  }

  among(places: readonly Place[]): readonly Place[] {
    let found = NO_PLACES
    for (const place of places) if (this.has(place)) found = [...found, place]
    return found
  }

  /** The position of the last of the `places` that it has, or -1. */
  lastAmong(places: readonly Place[]): number {
    let position = places.length - 1
    while (position >= 0 && !this.has(places[position])) position--
    return position
  }

  add({ id }: Place): void {
    while (this.marks.length <= id) this.marks.push(0)
    this.marks[id] = this.mark
  }

  /** Says whether it was there. */
  delete(place: Place): boolean {
    if (!this.has(place)) return false
    this.marks[place.id] = 0
    return true
  }

  clear(): void {
    this.mark++
  }
}

/** What the places of one space have in common. */
export class Places {
  /** In the order in which they were made, which is roughly breadth first. */
  readonly all: Place[] = []
  readonly owners = new Map<PlaceRole, Place>()
  readonly root: Place

  /** `onDerived` sees each part when it has been derived. */
  constructor(
    space: Space,
    readonly onDerived: (derived: Derived, steps: string) => void,
  ) {
    this.root = new Place(space, this)
  }
}

export class Place {
  readonly id: number
  readonly steps: string
  readonly depth: number
  /** How many places were reached before it. */
  rank = Number.POSITIVE_INFINITY
  /** How often a draw has failed here, and whether one has ever succeeded. */
  failures = 0
  hasGiven = false
  /** No value was found for it when it was derived, though the schema may allow some. */
  isUnfound = false
  faults: readonly Fault[] = []
  /** What `heights.ts` knows of its role. */
  heights: { tooLow: number; enough: number } | undefined = undefined
  private knownRole: PlaceRole | undefined = undefined
  private knownChildren: readonly Place[] | undefined = undefined
  private isSingle: boolean | undefined = undefined

  constructor(
    readonly space: Space,
    private readonly places: Places,
    /** Of the places that share it, the first that was reached. Until one is, that which made it. */
    public parent?: Place,
    step = '',
  ) {
    this.id = places.all.push(this) - 1
    this.steps = (parent?.steps ?? '') + step
    this.depth = parent ? parent.depth + 1 : 0
  }

  get role(): PlaceRole {
    this.knownRole ??= roleOf(this.derivedSpace())
    return this.knownRole
  }

  /** For an array: a place for each element of its prefix, and one for all the others. */
  get children(): readonly Place[] {
    this.knownChildren ??= this.owner()?.children ?? this.newChildren()
    return this.knownChildren
  }

  /** A row that was kept has come through it. */
  get isReached(): boolean {
    return this.rank !== Number.POSITIVE_INFINITY
  }

  /** Whether there is nothing to choose at it, as at a literal. */
  get hasOneValue(): boolean {
    this.isSingle ??= this.role.kind === 'index' && this.role.space.size === 1n
    return this.isSingle
  }

  private newChildren(): Place[] {
    return partsIn(this.role).map(([step, part]) => new Place(part, this.places, this, step))
  }

  private derivedSpace(): Space {
    const passed = new Set<Space>()
    let { space } = this
    while (space instanceof Pending && !space.preview.family && passed.size < passed.add(space).size) {
      const derived = space.derived()
      this.places.onDerived(derived, this.steps)
      this.faults = derived.faults
      this.isUnfound = derived.faults.length > 0
      space = this.isUnfound ? EMPTY : derived.space
    }
    this.isUnfound ||= this.depth > MAX_PLACE_DEPTH
    return this.isUnfound ? EMPTY : space
  }

  /** The place whose children it shares: an earlier occurrence of its recursive type, for one. */
  private owner(): Place | undefined {
    const { role, places } = this
    for (let above = this.parent; above; above = above.parent) if (above.role === role) return above
    const owner = places.owners.get(role)
    if (!owner) places.owners.set(role, this)
    return role.kind === 'product' && places.all.length > MAX_OWN_PLACES ? owner : undefined
  }
}

export const roleOf = memoize((whole: Space): PlaceRole => {
  if (whole.size === 0n) return { kind: 'none', space: whole }
  if (whole instanceof OpenLeaf) return { kind: 'leaf', space: whole }
  if (whole instanceof OpenArrays) return { kind: 'array', space: whole }
  if (whole instanceof Pending) return { kind: whole.preview.family ? 'recursion' : 'none', space: whole }
  const space = structureOf(whole)
  switch (space.kind) {
    case 'range':
      if (space.count() > MAX_DEALT) return { kind: 'leaf', space: new OpenLeaf(domainOfRange(space)) }
      // A list has its values at hand, where a range works each out in bigints.
      return { kind: 'index', space: new List(space.toArray()) }
    case 'sum':
      return { kind: 'sum', space }
    case 'product':
      return { kind: 'product', space }
    case 'conversion':
      return { kind: 'conversion', space }
    case 'restriction':
      return space.isOnDemand || isConstraint(space) ? { kind: 'restriction', space } : listedRole(space)
    default:
      return listedRole(space)
  }
})

const listedRole = (space: Space): PlaceRole => ({ kind: space.count() === 0n ? 'none' : 'index', space })

function partsIn({ kind, space }: PlaceRole): readonly Child[] {
  switch (kind) {
    case 'none':
    case 'leaf':
    case 'index':
      return []
    case 'sum':
      return space.members.map((member) => ['', member])
    case 'array':
      return space.children()
    case 'product':
      return space.fields()
    case 'recursion':
      return [['', new Pending(space.derived)]]
    case 'restriction':
    case 'conversion':
      return [['', space.inner]]
  }
}

/** A long range gets the numbers that a schema with its bounds would. */
function domainOfRange(range: Range): Domain {
  const [low, high] = [min(range.first, range.last), max(range.first, range.last)]
  const step = gcd(range.step, 0n)
  const ends = [0n, 1n, range.count() - 2n, range.count() - 1n].map((index) => valueAt(range, index))
  return {
    sorts: [range.sort],
    declared: { min: low, max: high, isInteger: true, multipleOf: low % step === 0n ? step : undefined },
    candidatesFrom: (value) => (range.has(value) ? [{ value, owned: false }] : []),
    edges: () => ({ inside: ends }),
    finiteValues: () => range,
  }
}

/** The member of a union that a place stands for, if it does. */
export const memberOf = ({ space }: Place): Shape | undefined =>
  space instanceof Pending ? space.preview.member : undefined
