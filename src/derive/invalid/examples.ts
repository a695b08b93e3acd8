// The valid values that mistakes start from. Each fits at its place in the whole input, whatever rules lie around it.

import { Filter } from '../../core/spaces/filter.js'
import { List } from '../../core/spaces/list.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { searchIn } from '../../pinned/search.js'
import { Derivation } from '../derivation.js'
import { STRANGER } from '../leaves/leaf-edges.js'
import type { Test } from '../leaves/leaves.js'
import type { Settings } from '../options/options.js'
import { ON_DEMAND } from '../options/options.js'
import { readerFor } from '../readers/source.js'
import { probesOf } from '../results/probes.js'
import { nodeOfShape } from '../shapes/nodes.js'
import { type Node, nodesIn, ofKind, type Reader, type Shape, type ShapeOf } from '../shapes/shape.js'

/** A place in a valid input. */
export interface Spot {
  readonly steps: string
  /** The whole input, with this value at the place. */
  embed(value: unknown): unknown
}

/** How many valid values of a part are tried, should the rules around it refuse the first. */
const EXAMPLES_TRIED = 12
const DRAWS_A_VALUE = 100
const MAX_RECURSIONS_WALKED = 1000

export function readerOfFullInputs(settings: Settings): Reader {
  const read = readerFor('input', settings)
  return (node, steps) => {
    const shape = read(node, steps)
    return shape.inFull ?? shape
  }
}

export class Examples {
  readonly derivation: Derivation
  private readonly onDemand: Derivation
  /** A recursive type is walked where it is first met. After that only its own place is broken. */
  private readonly walked = new Set<Shape>()
  readonly isValid: Test
  readonly isInvalid: Test

  constructor(
    root: Node,
    private readonly settings: Settings,
    private readonly canBeSent: Test,
    private readonly read: Reader,
  ) {
    this.derivation = new Derivation(settings, this.read, 'input')
    this.onDemand =
      settings.mode?.kind === 'on demand'
        ? this.derivation
        : new Derivation({ ...settings, mode: ON_DEMAND }, this.read, 'input')
    this.isValid = (input) => this.read(root).accepts(input)
    this.isInvalid = (input) => !this.isValid(input) && !this.read(root).isTooSlowToJudge?.(input)
  }

  get recursionsWalked(): number {
    return this.walked.size
  }

  valuesOf(nodes: readonly Node[], count: number, steps = ''): Iterable<unknown> {
    const { space, faults } = this.derivation.derive(nodes, steps.replace(/\[\d+]/g, '[]'))
    if (faults.length > 0) return []
    return this.settings.mode?.kind === 'on demand' ? searchIn(space, this.settings, count) : probesOf(space, count)
  }

  /** A value of `nodes` that passes a test, if a search finds one. */
  search(nodes: readonly Node[], test: Test): unknown[] {
    return [...searchIn(new Filter(this.onDemand.derive(nodes).space, test), this.settings)]
  }

  /** So many different values of a node, which its edges may be too few for. Fewer, if no more are found. */
  different(node: Node, count: number, others: readonly unknown[] = []): unknown[] {
    const found = withoutRepeats(others)
    const known = new List(found.slice())
    for (const value of searchIn(this.onDemand.derive([node]).space, this.settings, DRAWS_A_VALUE * count)) {
      if (found.length >= count) break
      if (!known.has(value)) found.push(value)
    }
    return found
  }

  fitsAt(place: Spot, value: unknown): boolean {
    return this.isValid(place.embed(value)) && this.canBeSent(place.embed(value))
  }

  /** The plain shapes among `nodes`, then those of each member of each union, each with a valid value of its own. */
  variantsOf(
    nodes: readonly Node[],
    around: readonly Node[],
    place: Spot,
    current: readonly unknown[],
    outer: readonly Shape[] = [],
  ): { shapes: Shape[]; valid: unknown }[] {
    const { shapes, unions } = this.flatten(nodes, place.steps)
    const valid = this.exampleOf([...nodes, ...around], place, current)
    if (valid.length === 0) return []
    const rules = [...outer, ...ofKind(shapes, 'refinement')]
    const own =
      unions.length === 0 || shapes.some(({ kind }) => kind !== 'refinement')
        ? [{ shapes: [...outer, ...shapes], valid: valid[0] }]
        : []
    const plain = shapes.map(nodeOfShape)
    return [
      ...own,
      ...unions.flatMap((union) => {
        const others = [
          ...plain.filter((_, i) => shapes[i].kind !== 'refinement'),
          ...unions.filter((other) => other !== union).map(nodeOfShape),
          ...around,
        ]
        return union.members.flatMap((member) => this.variantsOf([member], others, place, valid, rules))
      }),
    ]
  }

  private flatten(nodes: readonly Node[], steps: string): { shapes: Shape[]; unions: ShapeOf<'union'>[] } {
    const shapes = new Set(nodes.map((node) => this.read(node, steps)))
    for (const shape of shapes) {
      const isNew =
        shape.kind === 'recursion' &&
        this.walked.size < MAX_RECURSIONS_WALKED &&
        ![...this.walked].some(({ name }) => name === shape.name) &&
        this.walked.add(shape)
      if (isNew || ['alias', 'defined', 'refinement', 'intersection'].includes(shape.kind))
        for (const node of nodesIn(shape)) shapes.add(this.read(node, steps))
    }
    const isWrapper = ({ kind }: Shape): boolean =>
      kind === 'alias' ||
      kind === 'defined' ||
      kind === 'intersection' ||
      kind === 'union' ||
      (kind === 'recursion' && shapes.size > 1)
    return { shapes: [...shapes].filter((shape) => !isWrapper(shape)), unions: ofKind([...shapes], 'union') }
  }

  /** A value that all `nodes` accept, and with which the whole input is valid. */
  exampleOf(nodes: readonly Node[], place: Spot, current: readonly unknown[]): unknown[] {
    if (current.some((value) => nodes.every((node) => this.read(node).accepts(value)) && this.isTypical(nodes, value)))
      return current.slice(0, 1)
    const fits: Test = (value) => this.fitsAt(place, value)
    for (const value of this.valuesOf(nodes, EXAMPLES_TRIED, place.steps)) if (fits(value)) return [value]
    return this.settings.mode?.kind === 'on demand' ? this.search(nodes, fits) : []
  }

  /** A decoder with a fallback accepts anything, which says nothing of whose value it is. */
  private isTypical(nodes: readonly Node[], value: unknown): boolean {
    return value !== undefined && !this.read(nodes[0]).accepts(STRANGER)
  }
}
