import { relaxed } from '../../core/choices/relaxed.js'
import { once } from '../../core/memo.js'
import { Filter } from '../../core/spaces/filter.js'
import { isList, List } from '../../core/spaces/list.js'
import { type Caveat, withCaveats } from '../../core/spaces/provenance.js'
import type { Space } from '../../core/spaces/space.js'
import { valueAt } from '../../core/spaces/space.js'
import { isObject, type Sort } from '../../core/values/plain-data.js'
import { ValueMap, withoutRepeats } from '../../core/values/value-map.js'
import { edgesOfConstants } from '../../pinned/near-constants.js'
import type { Settings } from '../options/options.js'
import { type Derived, exact, faulty } from '../results/derived.js'
import { OpenLeaf } from '../results/on-demand.js'
import { listOf } from '../results/probes.js'
import { declaredValues, mergeDeclared } from '../shapes/declared.js'
import type { Candidate, Declared, ShapeOf } from '../shapes/shape.js'
import { type Edges, type FoundBy, NO_EDGES } from './edges.js'
import { leafEdges } from './leaf-edges.js'
import { WHOLE_RANGE } from './numbers.js'

export type Test = (value: unknown) => boolean

type Sampled = ShapeOf<'sampled'>

/** The sorts that a schema can ask of a leaf. */
export const SORTS: readonly Sort[] = [
  'string',
  'number',
  'bigint',
  'function',
  'array',
  'object',
  'Date',
  'symbol',
  'null',
  'boolean',
]

export const noSampleFits = (name: string, { mode }: Settings): Derived =>
  faulty(
    'EMPTY',
    name,
    mode?.kind === 'edges'
      ? `accepts no value that could be guessed. ${OVERRIDE}`
      : 'accepts nothing made from the samples and bounds. Add to samples a value that fits',
  )

export const OVERRIDE = 'Give it values: { paths: { PATH: [value, …] } }, or { overrides: [[NOUN, [value, …]]] }'

/** A place with no structure, at which several shapes and a test may meet. */
export class Leaf {
  readonly declared: Declared
  readonly sorts: readonly Sort[]

  /** `declarations` are those of the refinements that `test` stands for. */
  constructor(
    private readonly shapes: readonly Sampled[],
    private readonly test: Test | undefined,
    declarations: readonly Declared[] = [],
  ) {
    this.declared = mergeDeclared([...shapes.flatMap(({ declared }) => declared ?? []), ...declarations])
    this.sorts = SORTS.filter((sort) => this.admits(sort))
  }

  /** What the leaf makes of a sample. */
  candidatesFrom(sample: unknown): Candidate[] {
    const { shapes, test } = this
    // One shape is the usual case, and flatMap would be a tenth of the time that explore takes.
    return shapes.length === 1 && !test ? shapes[0].candidatesFrom(sample) : this.agreedOn(sample)
  }

  private agreedOn(sample: unknown): Candidate[] {
    const { shapes, test } = this
    const suitsAll = (value: unknown): boolean => shapes.length === 1 || shapes.every((shape) => shape.accepts(value))
    return shapes
      .flatMap((shape) => shape.candidatesFrom(sample))
      .filter(({ value }) => suitsAll(value) && test?.(value) !== false)
  }

  readonly edges = once((): Edges => {
    const outputsOf = (input: unknown): unknown[] => this.candidatesFrom(input).map(({ value }) => value)
    return leafEdges(outputsOf, (sort) => this.admits(sort), this.declared)
  })

  /** All its values, where its declarations leave finitely many. */
  finiteValues(): Space | undefined {
    const [sort, otherSort] = this.sorts
    const finite = sort && !otherSort ? declaredValues(sort, this.declared) : undefined
    if (!finite || (finite.isExact && !this.test && this.shapes.every(({ isFullyDeclared }) => isFullyDeclared)))
      return finite?.space
    if (relaxed(finite.space).count() <= MAX_TESTED || isList(finite.space)) {
      // A check may rewrite a value, as `toUpperCase` does, and a wire may turn it into text.
      const outputs = listOf(finite.space).flatMap((input) => this.candidatesFrom(input).map(({ value }) => value))
      const own = new Set(outputs)
      return new List(withoutRepeats([...listOf(finite.space).filter((value) => own.has(value)), ...outputs]))
    }
    const isOwnValue = (value: unknown): boolean =>
      this.candidatesFrom(value).some((candidate) => Object.is(candidate.value, value))
    // A long range that is rewritten, as into text, is left to its edges.
    const isRewritten = this.candidatesFrom(valueAt(finite.space, 0)).some(({ value }) => typeof value !== sort)
    return isRewritten ? undefined : restrict(finite.space, isOwnValue)
  }

  private admits(sort: Sort): boolean {
    return this.shapes.every((shape) => shape.admits?.(sort) ?? true)
  }
}

/** On demand, a leaf with no more values than this gives each of them in turn. */
export const MAX_DEALT = 256

/** A declared range with no more values than this has them tested at once. */
const MAX_TESTED = 10_000

/** A list is filtered at once, which keeps its count arithmetic. */
export function restrict(space: Space, test: Test): Space {
  return isList(space) ? space.with(space.values.filter((value) => test(value))) : new Filter(space, test)
}

/** All the values of a leaf if they can be listed; otherwise the samples that it accepts, and perhaps its edges. */
export function fromLeaf(leaf: Leaf, name: string, settings: Settings, key = ''): Derived {
  const { samples, maxSamples } = settings
  const atEdges = settings.mode?.kind === 'edges'
  const finite = leaf.finiteValues()
  if (settings.mode?.kind === 'on demand')
    return exact(finite && relaxed(finite).count() <= MAX_DEALT ? finite : new OpenLeaf(leaf))
  if (finite && (!atEdges || relaxed(finite).count() <= WHOLE_RANGE)) return exact(finite)
  if (!samples && !atEdges) return faulty('UNBOUNDED', name, 'needs samples')

  const edges = atEdges ? leaf.edges() : NO_EDGES
  const examples = leaf.declared.hints?.words.length ? [] : (leaf.declared.examples ?? [])
  // The caller's samples come back by identity. Whatever the library thought of is copied.
  const near = atEdges && settings.constants ? edgesOfConstants(leaf, settings.constants, key, edges.inside) : []
  const made = [...examples, ...edges.inside, ...near].map((input) => ({ input, isMade: true }))
  const values = new ValueMap<number>()
  const kept: Candidate[] = []
  for (const { input, isMade } of [...(samples ?? []).map((input) => ({ input, isMade: false })), ...made]) {
    if (kept.length === maxSamples) break
    for (const { value, owned } of leaf.candidatesFrom(input)) {
      if (kept.length !== maxSamples && values.getOrInsert(value, kept.length) === kept.length)
        kept.push({ value, owned: owned || (isMade && value === input && isObject(value)) })
    }
  }
  if (kept.length === 0) return noSampleFits(name, settings)
  const owned = new Set(kept.filter((candidate) => candidate.owned).map(({ value }) => value))
  const list = new List(
    kept.map(({ value }) => value),
    owned.size > 0 ? owned : undefined,
  )
  const bySamples: FoundBy[] =
    atEdges && samples?.some((sample) => leaf.candidatesFrom(sample).length > 0) ? ['samples'] : []
  const caveat: Caveat = atEdges
    ? {
        kind: 'edges',
        foundBy: [...new Set([...bySamples, ...edges.foundBy, ...(near.length > 0 ? ['constants'] : [])])],
      }
    : { kind: 'sampled' }
  return { ...exact(withCaveats(list, [caveat])), narrowed: true }
}
