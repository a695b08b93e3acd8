import { counted, limits, overLimit, tooDeep } from '../core/errors/limits.js'
import { withCaveats } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { identityOf } from '../core/values/equality.js'
import { append } from '../core/values/value-map.js'
import { heedingFarEnd, withSearch } from '../pinned/search.js'
import { combine, isPastSearching } from './combine.js'
import { Recursions } from './containers/recursions.js'
import { SelfReferences } from './containers/self-references.js'
import { distribute, type Unwrapper, type Unwrapping } from './distribute.js'
import { nameAt } from './options/constants.js'
import type { Settings } from './options/options.js'
import { AT_EDGES, ON_DEMAND } from './options/options.js'
import { Overrides } from './options/overrides.js'
import { sourceReader } from './readers/source.js'
import type { Work } from './results/derived.js'
import { beneath, type Context, type Derived, exact, faulty, NOTHING } from './results/derived.js'
import type { Preview } from './results/on-demand.js'
import { Pending } from './results/on-demand.js'
import { perform, ready } from './results/work.js'
import { fromBothEnds } from './shapes/far-ends.js'
import type { Aspect, FarEnd, Node, Reader, Shape, ShapeOf } from './shapes/shape.js'

/** The most shapes merged in intersections and recursions, the two things that can outgrow their schema. */
const MAX_MERGES = 100_000

/** Looking at one remembered result costs this much of a merge. */
const MERGES_A_LOOK = 0.01

/** How often a recursive type occurs on one path at edges, where the options do not say. */
export const DEFAULT_DEPTH = 2

/** A result holds wherever the recursive types in it are at the same depths. */
interface Remembered {
  readonly derived: Derived
  readonly depths: readonly (readonly [family: Shape, depth: number])[]
}

/** Turns a schema into a space. It unwraps each place down to plain shapes, and leaves those to `combine`. */
export class Derivation implements Unwrapper {
  readonly overrides: Overrides
  private readonly recursions: Recursions
  private readonly remembered = new Map<string, Remembered[]>()
  /** The recursive types met in the result that is being worked out. */
  private met = new Set<Shape>()
  private readonly selfReferences = new SelfReferences()
  private withoutOptions: Derivation | undefined
  private ofInputs: Derivation | undefined
  private other: Derivation | undefined
  /** The members of unions that have given values, by the key of their gap. */
  readonly inhabited = new Set<string>()
  /** The paths at which a schema has more values than its form. */
  readonly partialPaths = new Set<string>()
  private merges = 0

  constructor(
    readonly settings: Settings,
    readonly read: Reader,
    private readonly aspect: Aspect,
  ) {
    this.recursions = new Recursions(read)
    this.overrides = new Overrides(settings, read, (node, inner) =>
      new Derivation(inner.mode?.kind === 'on demand' ? edgesInstead(inner) : inner, read, aspect).derive([node]),
    )
  }

  /** The values that satisfy all `nodes`, which stand at the path `steps`. */
  derive(nodes: readonly Node[], steps = ''): Derived {
    const derived = perform(this.at(steps, 0, nodes))
    const gaps = derived.gaps.filter(({ key = '' }) => !this.inhabited.has(key))
    return { ...derived, gaps, faults: derived.faults.length > 0 ? derived.faults : this.selfReferences.faults() }
  }

  /** On demand, `work` waits until a row reaches it. Where the option `paths` leads, it cannot wait to be checked. */
  later(steps: string, work: () => Work, preview?: Preview): Derived | undefined {
    if (this.settings.mode?.kind !== 'on demand' || this.overrides.reachInto(steps)) return undefined
    return exact(new Pending(() => perform(work()), preview))
  }

  /** `unwrap` with nothing settled, done once for the same nodes wherever they stand. */
  *unwrapOnce(steps: string, level: number, nodes: readonly Node[]): Work {
    const place = { steps, level, pending: nodes, settled: [] }
    if (this.overrides.reachInto(steps)) return yield this.unwrap(place)

    // The constants that a leaf gets at its edges depend on its name.
    const name =
      this.settings.mode?.kind === 'edges' && this.settings.constants?.isNamed(nameAt(steps)) ? nameAt(steps) : ''
    const key = nodes.map((node) => identityOf(this.read(node, steps))).join() + name
    const outer = this.met
    let known = this.remembered.get(key)?.find(({ depths }) => this.standsAt(depths))
    if (!known) {
      this.met = new Set()
      const derived = yield this.unwrap(place)
      if (derived.space.depth > limits.nesting) throw tooDeep()
      known = { derived, depths: [...this.met].map((family) => [family, this.recursions.depthOf(family)]) }
      append(this.remembered, key, known)
    }
    for (const [family] of known.depths) outer.add(family)
    this.met = outer
    return known.derived
  }

  *unwrap(place: Unwrapping): Work {
    const { steps } = place
    const pending = place.pending.toReversed()
    const settled = [...place.settled]
    let { level } = place
    while (pending.length > 0) {
      if (level > limits.nesting) throw tooDeep()
      const node = pending.pop()
      const shape = this.read(node, steps)
      if (settled.includes(shape) && settled.some(({ kind }) => kind !== 'recursion' && kind !== 'refinement')) continue
      const override = this.overrides.ofCodec(node, steps)
      if (override && override.faults.length > 0) return override
      const fuller = this.fullerOf(shape, steps)
      if (shape.isPartial) this.partialPaths.add(steps)
      if (override) {
        settled.push({
          kind: 'given',
          space: override.space,
          overridden: override.narrowed,
          name: shape.name,
          accepts: shape.accepts,
        })
      } else if (fuller) {
        pending.push(fuller)
      } else if (shape.kind === 'union' || shape.kind === 'recursion') {
        const rest = { steps, level, pending: pending.reverse(), settled }
        return yield shape.kind === 'union' ? distribute(this, node, shape.members, rest) : this.recurse(shape, rest)
      } else if (shape.kind === 'intersection') {
        for (const member of shape.members.toReversed()) pending.push(member)
      } else {
        if (shape.kind !== 'alias') settled.push(shape)
        if (shape.kind === 'alias' || shape.kind === 'refinement') pending.push(shape.base)
      }
      if (shape.kind === 'refinement' || shape.kind === 'intersection') level++
    }

    if (settled.length > 2 || place.settled.length > 0 || this.recursions.total > 0) this.spend(settled.length)
    const derived = yield combine(settled, this.contextAt(steps, level))
    return this.settings.mode?.kind === 'edges' ? this.withDraws(derived, place, settled) : derived
  }

  /** The edges of a place, set against values that are drawn for it. `shapes` are what it unwraps to. */
  private withDraws(derived: Derived, place: Unwrapping, shapes: readonly Shape[]): Derived {
    const { settings } = this
    const onDemand = (pending: readonly Node[]): Space =>
      perform(this.counterpart().unwrap({ ...place, pending, level: 0 })).space
    const edges = isPastSearching(shapes) ? derived : withSearch(derived, () => onDemand(place.pending), settings)
    const isAlone = place.pending.length === 1 && place.settled.length === 0
    const farEnd = isAlone ? this.farEndOf(shapes[0], place.steps) : undefined
    return farEnd ? heedingFarEnd(edges, farEnd, () => onDemand([farEnd.node]), settings) : edges
  }

  /** Values from the far end of a pipe would go round those that the caller gave for a part of it. */
  private farEndOf(shape: Shape, steps: string): FarEnd | undefined {
    return shape.farEnd && !this.overrides.lieIn(shape, steps) ? shape.farEnd() : undefined
  }

  /** What is read in place of a shape, to reach more of its values. */
  private fullerOf(shape: Shape, steps: string): Node | undefined {
    if (!this.settings.readsFullerShapes) return undefined
    const farEnd = this.farEndOf(shape, steps)
    return farEnd ? fromBothEnds(shape, farEnd) : shape.fuller
  }

  /** The derivation of the same schema at edges, if this one is on demand, and the other way round. */
  private counterpart(): Derivation {
    const { settings } = this
    this.other ??= new Derivation(
      settings.mode?.kind === 'on demand' ? edgesInstead(settings) : { ...settings, mode: ON_DEMAND },
      this.read,
      this.aspect,
    )
    return this.other
  }

  /** The derivation of inputs. Overrides give decoded values, so it has none. */
  private inputs(): Derivation {
    const settings = { ...this.settings, overrides: undefined, paths: undefined }
    this.ofInputs ??= new Derivation(settings, sourceReader('plain input'), 'plain input')
    // A new one at each level would never see that a recursive type has come round.
    this.ofInputs.ofInputs = this.ofInputs
    return this.ofInputs
  }

  /** The values that satisfy all `nodes`, at a path that the option `paths` may name. */
  private *at(steps: string, level: number, nodes: readonly Node[]): Work {
    const shapes = nodes.map((node) => this.read(node, steps))
    return this.overrides.atPath(steps, shapes) ?? (yield this.unwrapOnce(steps, level, [...new Set(nodes)]))
  }

  private contextAt(steps: string, level: number): Context {
    return {
      settings: this.settings,
      read: this.read,
      aspect: this.aspect,
      here: (nodes) => this.unwrapOnce(steps, level + 1, nodes),
      inputs: (nodes) => this.inputs().unwrapOnce(steps, level + 1, nodes),
      part: (step, nodes) => {
        const pending = this.later(steps + step, () => this.at(steps + step, 0, nodes))
        return pending ? ready(pending) : beneath(step, this.at(steps + step, level + 1, nodes))
      },
      atEdges: (nodes) => this.counterpart().unwrapOnce(steps, level + 1, nodes),
      name: nameAt(steps),
      plain: (node) => {
        this.withoutOptions ??= new Derivation({}, this.read, this.aspect)
        return this.withoutOptions.at('', level + 1, [node])
      },
    }
  }

  private *recurse(shape: ShapeOf<'recursion'>, rest: Unwrapping): Work {
    const { maxDepth } = this.settings
    // Without a depth to keep to, nothing need be compared.
    const family =
      this.settings.mode?.kind === 'on demand' && maxDepth === undefined ? shape : this.recursions.familyOf(shape)
    const body = this.unwrap({ ...rest, pending: [shape.body(), ...rest.pending], settled: [...rest.settled, shape] })
    if (this.settings.mode?.kind === 'on demand') return this.later(rest.steps, () => body, { family }) ?? (yield body)
    if (this.settings.mode?.kind === 'by size' && maxDepth === undefined) {
      // What a path gives is for this occurrence alone, so the others must not be tied to it.
      if (this.overrides.reachInto(rest.steps)) return yield body
      const others = [...rest.pending.map((node) => this.read(node, rest.steps)), ...rest.settled]
      const typeOf = (each: Shape): Shape => (each.kind === 'recursion' ? this.recursions.typeOf(each) : each)
      const type = typeOf(shape)
      this.recursions.open.push(type)
      const derived = yield this.selfReferences.tie(type, others.map(typeOf), body)
      this.recursions.open.pop()
      return derived
    }

    const depth = this.recursions.depthOf(family)
    this.met.add(family)
    if (maxDepth === undefined && depth > 0)
      return faulty('UNBOUNDED', shape.name, 'needs maxDepth', { recursion: family })
    if (depth === maxDepth) return { ...NOTHING, narrowed: true, truncated: true }

    this.recursions.move(family, 1)
    const derived = yield body
    this.recursions.move(family, -1)
    if (depth > 0) return derived
    if (derived.truncated && derived.space.size === 0n && this.recursions.total === 0) {
      return faulty('EMPTY', shape.name, `has no value within maxDepth ${maxDepth}. Raise maxDepth`, {
        needsDepth: true,
      })
    }
    return {
      ...derived,
      space: withCaveats(derived.space, derived.truncated && maxDepth ? [{ kind: 'maxDepth', limit: maxDepth }] : []),
      faults: derived.faults.map((fault) =>
        fault.recursion === family ? { ...fault, steps: '', recursion: undefined } : fault,
      ),
    }
  }

  private standsAt(depths: Remembered['depths']): boolean {
    if (depths.length > 0) this.spend(MERGES_A_LOOK)
    return depths.every(([family, depth]) => this.recursions.depthOf(family) === depth)
  }

  private spend(merges: number): void {
    if (this.settings.mode?.kind !== 'on demand') this.merges += merges
    if (this.merges <= MAX_MERGES) return
    const need = `Multiplying out the unions and recursions of the schema takes at least ${counted(MAX_MERGES + 1, 'merge')}`
    throw overLimit(need, MAX_MERGES, 'It cannot be raised. Lower maxDepth, or override the intersection.')
  }
}

const edgesInstead = (settings: Settings): Settings => ({
  ...settings,
  mode: AT_EDGES,
  maxDepth: settings.maxDepth ?? DEFAULT_DEPTH,
})
