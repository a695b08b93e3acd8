import { identityOf } from '../core/equality.js'
import { counted, limits, overLimit, tooDeep } from '../core/limits.js'

import { pathOf } from '../core/path.js'
import { noted } from '../core/space.js'
import { product } from '../core/spaces/product.js'
import { append } from '../core/value-map.js'
import { combine } from './combine.js'
import { beneath, type Context, type Derived, faulty, NOTHING, productOf, unite } from './derived.js'
import { independentGroups, mergeLayout } from './independent.js'
import type { Settings } from './options.js'
import { Overrides } from './overrides.js'
import { Recursions } from './recursions.js'
import type { Node, Reader, Shape, ShapeOf } from './shape.js'

/** The most combinations of shapes that one derivation merges. */
const MAX_MERGES = 100_000

/** Up to this many combinations, the unions of an intersection are multiplied out. */
const MULTIPLIED_OUT = 1024

/** One place in a schema, part-way through being read. Its values must satisfy all of `pending` and `settled`. */
interface Place {
  readonly steps: string
  readonly level: number
  readonly pending: readonly Node[]
  readonly settled: readonly Shape[]
}

/** A result holds wherever the recursive types in it are at the same depths. */
interface Remembered {
  readonly derived: Derived
  readonly depths: ReadonlyMap<Shape, number>
}

/** Turns a schema into a space. It unwraps each place down to plain shapes, and leaves those to `combine`. */
export class Derivation {
  readonly overrides: Overrides
  private readonly recursions: Recursions
  private readonly remembered = new Map<string, Remembered[]>()
  /** The recursive types met in the result that is being worked out. */
  private met = new Set<Shape>()
  private withoutOptions: Derivation | undefined
  private merges = 0

  constructor(
    private readonly settings: Settings,
    private readonly read: Reader,
  ) {
    this.recursions = new Recursions(read)
    this.overrides = new Overrides(settings, read, (node, inner) => new Derivation(inner, read).derive([node]))
  }

  /** The values that satisfy all `nodes`. */
  derive(nodes: readonly Node[], steps = '', level = 0): Derived {
    const shapes = [...new Set(nodes)].map((node) => this.read(node, steps))
    const place = { steps, level, pending: [...new Set(nodes)], settled: [] }
    if (this.overrides.reachInto(steps)) return this.overrides.atPath(steps, shapes) ?? this.unwrap(place)

    const key = shapes.map(identityOf).join()
    const outer = this.met
    let known = this.remembered.get(key)?.find(({ depths }) => this.standsAt(depths))
    if (!known) {
      this.met = new Set()
      const derived = this.unwrap(place)
      if (derived.space.depth > limits.nesting) throw tooDeep()
      known = { derived, depths: new Map([...this.met].map((family) => [family, this.recursions.depthOf(family)])) }
      append(this.remembered, key, known)
    }
    for (const family of known.depths.keys()) outer.add(family)
    this.met = outer
    return known.derived
  }

  private standsAt(depths: ReadonlyMap<Shape, number>): boolean {
    this.spend(0.01, '')
    for (const [family, depth] of depths) if (this.recursions.depthOf(family) !== depth) return false
    return true
  }

  private unwrap(place: Place): Derived {
    const { steps } = place
    const pending = place.pending.toReversed()
    const settled = [...place.settled]
    let { level } = place
    while (pending.length > 0) {
      if (level > limits.nesting) throw tooDeep()
      const node = pending.pop()
      const shape = this.read(node, steps)
      const override = this.overrides.ofCodec(node, steps)
      if (override && override.faults.length > 0) return override
      if (override) {
        settled.push({ kind: 'given', space: override.space, name: shape.name, accepts: shape.accepts })
      } else if (settled.includes(shape) && settled.some(({ kind }) => kind !== 'recursion' && kind !== 'refinement')) {
        // Met twice in one intersection.
      } else if (shape.kind === 'union' || shape.kind === 'recursion') {
        const rest = { steps, level, pending: pending.reverse(), settled }
        return shape.kind === 'union' ? this.distribute(node, shape, rest) : this.recurse(shape, rest)
      } else if (shape.kind === 'intersection') {
        for (const member of shape.members.toReversed()) pending.push(member)
      } else if (shape.kind === 'alias') {
        pending.push(shape.base)
      } else {
        settled.push(shape)
        if (shape.kind === 'refinement') pending.push(shape.base)
      }
      if (shape.kind === 'refinement' || shape.kind === 'intersection') level++
    }
    return this.combine(settled, steps, level)
  }

  private combine(shapes: readonly Shape[], steps: string, level: number): Derived {
    this.spend(shapes.length, steps)
    const context: Context = {
      settings: this.settings,
      read: this.read,
      part: (step, nodes) => beneath(step, this.derive(nodes, steps + step, level + 1)),
      plain: (node) => {
        this.withoutOptions ??= new Derivation({}, this.read)
        return this.withoutOptions.derive([node], '', level + 1)
      },
    }
    return combine(shapes, context)
  }

  /** Each member of a union, together with whatever else the place must satisfy. */
  private distribute(node: Node, union: ShapeOf<'union'>, rest: Place): Derived {
    const { steps, settled, pending } = rest
    const level = rest.level + 1
    const alone = (member: Node): Derived => this.unwrap({ steps, level, pending: [member], settled: [] })
    if (settled.length + pending.length === 0) return unite(union.members.map(alone))

    const structs = settled.filter(({ kind }) => kind === 'struct' || kind === 'listed')
    // Without this, unions that share a tag would be multiplied out before any mismatch was seen.
    const soFar = structs.length > 1 ? this.combine(structs, steps, level) : undefined
    if (soFar?.space.size === 0n) return soFar
    const sideBySide = this.sideBySide(node, rest)
    if (sideBySide) return sideBySide

    const members = union.members.map((member) => this.unwrap({ steps, level, pending: [member, ...pending], settled }))
    // A member whose samples are all ruled out by the rest is no fault, so long as another has values.
    const starved = ({ faults }: Derived): boolean =>
      faults.some((fault) => fault.code === 'EMPTY' && fault.steps === '')
    if (members.every((member) => starved(member) || member.space.size === 0n)) return unite(members)
    return unite(members.map((member, i) => (starved(member) && !starved(alone(union.members[i])) ? NOTHING : member)))
  }

  /** Many unions that share no key, as a product. */
  private sideBySide(union: Node, { steps, level, pending, settled }: Place): Derived | undefined {
    const widthOf = (shape: Shape): number => (shape.kind === 'union' ? shape.members.length : 1)
    const widths = [union, ...pending].map((node) => widthOf(this.read(node, steps))).filter((width) => width > 1)
    if (widths.length < 2 || widths.reduce((all, width) => all * width) <= MULTIPLIED_OUT) return undefined
    const read: Reader = (node) => settled.find((shape) => shape === node) ?? this.read(node, steps)
    const groups = independentGroups([...settled, union, ...pending], read)
    if (!groups || groups.length < 2) return undefined
    const parts = groups.map(({ nodes }) =>
      this.unwrap({
        steps,
        level: level + 1,
        pending: nodes.filter((node) => !settled.some((shape) => shape === node)),
        settled: settled.filter((shape) => nodes.includes(shape)),
      }),
    )
    return productOf(
      product(
        mergeLayout(groups),
        parts.map(({ space }) => space),
      ),
      parts,
    )
  }

  private recurse(shape: ShapeOf<'recursion'>, rest: Place): Derived {
    const { maxDepth } = this.settings
    const family = this.recursions.familyOf(shape)
    const depth = this.recursions.depthOf(family)
    this.met.add(family)
    if (maxDepth === undefined && depth > 0) return faulty('UNBOUNDED', shape.name, 'needs maxDepth', family)
    if (depth === maxDepth) return { ...NOTHING, partial: true, truncated: true }

    const inside = { ...rest, pending: [shape.body(), ...rest.pending], settled: [...rest.settled, shape] }
    const derived = this.recursions.within(family, () => this.unwrap(inside))
    if (depth > 0) return derived
    if (derived.truncated && derived.space.size === 0n && this.recursions.total === 0) {
      return faulty('EMPTY', shape.name, `has no value within maxDepth ${maxDepth}. Raise maxDepth`)
    }
    return {
      ...derived,
      space: derived.truncated ? noted(derived.space, `bounded by maxDepth ${maxDepth}`) : derived.space,
      faults: derived.faults.map((fault) =>
        fault.recursion === family ? { ...fault, steps: '', recursion: undefined } : fault,
      ),
    }
  }

  private spend(merges: number, steps: string): void {
    this.merges += merges
    if (this.merges <= MAX_MERGES) return
    const need = `Multiplying out the unions and recursions of the codec takes at least ${counted(MAX_MERGES + 1, 'merge')}`
    throw overLimit(need, MAX_MERGES, 'It cannot be raised. Lower maxDepth, or override the intersection.', [
      pathOf(steps),
    ])
  }
}
