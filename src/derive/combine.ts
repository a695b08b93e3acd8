import { counted, limits, overLimit } from '../core/errors/limits.js'
import { walk } from '../core/iterate/scan.js'
import { List } from '../core/spaces/list.js'
import type { Space } from '../core/spaces/space.js'
import { vouchedFor } from '../core/spaces/vouched.js'
import { isPlainObject, type Sort } from '../core/values/plain-data.js'
import { mergeArrays } from './containers/arrays.js'
import { mergeCollections } from './containers/collections.js'
import { mergeObjects, withoutUndefined } from './containers/objects.js'
import { fromLeaf, Leaf, SORTS, type Test } from './leaves/leaves.js'
import { fromOpaque, opaqueOnDemand, warnOfSamples } from './leaves/opaque.js'
import { fromConversion } from './results/conversions.js'
import type { Work } from './results/derived.js'
import { type Context, type Derived, exact, faulty, NOTHING, unite } from './results/derived.js'
import { withLostKinds } from './results/lost-kinds.js'
import { ownedList, probesOf } from './results/probes.js'
import { refine, refineIfNeeded, refineOrList } from './results/refinements.js'
import { all } from './results/work.js'
import { nodeOfShape } from './shapes/nodes.js'
import { ofKind, type Shape, type ShapeOf } from './shapes/shape.js'

/** The values that satisfy all `shapes`, none of which is a union or a wrapper. The most definite one supplies them. */
export function* combine(shapes: readonly Shape[], context: Context): Work {
  const { settings } = context
  const name = nameOf(shapes)
  const supplier = supplierAmong(shapes)
  if (supplier?.whyUnmade) return faulty('UNBOUNDED', supplier.name, supplier.whyUnmade, { isUnmade: true })
  if (supplier?.kind === 'listed')
    return refine(exact(ownedList(supplier.values)), testOf(shapes, [supplier]), name, settings)
  if (supplier?.kind === 'given') return yield fromGiven(supplier, shapes, context)
  if (supplier?.kind === 'conversion') {
    const test = testOf(shapes, [supplier])
    const demands = test && { test, declared: leafOf(shapes).declared }
    return refine(yield fromConversion(supplier, context, demands), test, name, settings)
  }
  if (supplier?.kind === 'defined') {
    // A refinement would lead back to its own base, and so to this very shape.
    const others = shapes.filter((shape) => shape !== supplier && shape.kind !== 'recursion')
    const derived = yield context.here([
      supplier.base,
      ...others.map((shape) => nodeOfShape(shape.kind === 'refinement' ? { ...shape, base: supplier.base } : shape)),
    ])
    return { ...derived, space: withoutUndefined(derived.space) }
  }
  if (areApart(shapes)) return NOTHING
  return yield shapes.some(sortOfContainer) ? fromContainers(shapes, context) : fromSampled(shapes, context)
}

/** The kinds that give values by themselves, the most definite first. Containers and leaves are merged instead. */
const SUPPLIERS: readonly Shape['kind'][] = ['listed', 'given', 'conversion', 'defined']

const supplierAmong = (shapes: readonly Shape[]): Shape | undefined =>
  SUPPLIERS.flatMap((kind) => ofKind(shapes, kind)).at(0)

/** Whether drawing can find nothing that the edges lack: a custom codec has had a search, and an object that one is merged with is drawn from its edges. */
export function isPastSearching(shapes: readonly Shape[]): boolean {
  const sampled = ofKind(shapes, 'sampled')
  const isMerged = !supplierAmong(shapes) && shapes.some((shape) => sortOfContainer(shape) === 'object')
  return sampled.some(({ opaque, admits }) => opaque || (isMerged && !admits))
}

function sortOfContainer(shape: Shape): Sort | undefined {
  if (shape.kind === 'collection') return shape.value ? 'Map' : 'Set'
  if (shape.kind === 'array') return 'array'
  return shape.kind === 'struct' || shape.kind === 'dictionary' ? 'object' : undefined
}

/** Whether the shapes are plainly of different sorts. */
export function areApart(shapes: readonly Shape[]): boolean {
  const containers = shapes.flatMap((shape) => sortOfContainer(shape) ?? [])
  const isAdmitted = (sort: Sort): boolean => ofKind(shapes, 'sampled').every(({ admits }) => admits?.(sort) !== false)
  return containers.length > 0
    ? containers.some((sort) => sort !== containers[0]) || !isAdmitted(containers[0])
    : !SORTS.some(isAdmitted)
}

export function leafOf(shapes: readonly Shape[]): Leaf {
  const sampled = ofKind(shapes, 'sampled')
  return new Leaf(
    sampled,
    testOf(shapes, sampled),
    ofKind(shapes, 'refinement').flatMap(({ declared }) => declared ?? []),
  )
}

function* fromSampled(shapes: readonly Shape[], context: Context): Work {
  const { settings } = context
  const asLeaf = fromLeaf(leafOf(shapes), nameOf(shapes), settings, context.name)
  const custom = ofKind(shapes, 'sampled').find(({ opaque }) => opaque)
  if (!custom?.opaque) return asLeaf
  if (settings.mode?.kind === 'on demand')
    return yield opaqueOnDemand(custom, custom.opaque, asLeaf, shapes, testOf(shapes, [custom]), context)
  if (settings.mode?.kind === 'edges')
    return yield fromOpaque(custom, custom.opaque, asLeaf, testOf(shapes, [custom]), context)
  const structure = custom.opaque.structure?.()
  // What samples give stays as it is, unless the codec is finite and they miss some of its values.
  if (structure && (asLeaf.faults.length > 0 || (yield context.plain(structure)).faults.length === 0)) {
    const everyValue = refine(yield context.here([structure]), testOf(shapes, [custom]), custom.name, settings)
    const wereAllSampled = asLeaf.faults.length === 0 && asLeaf.space.size === everyValue.space.size
    return wereAllSampled ? { ...everyValue, space: vouchedFor(asLeaf.space) } : everyValue
  }
  if (!settings.samples && asLeaf.faults.length > 0) return faulty('UNBOUNDED', nameOf(shapes), NEEDS_VALUES)
  if (settings.samples) warnOfSamples(custom, custom.opaque, asLeaf, settings.samples)
  return asLeaf
}

const NEEDS_VALUES = 'needs samples, or all its values: { overrides: [[NOUN, whole([value, …])]] }'

function* fromContainers(shapes: readonly Shape[], context: Context): Work {
  const { settings } = context
  const name = nameOf(shapes)
  const containers = shapes.filter(sortOfContainer)
  const sort = sortOfContainer(containers[0])
  const sampled = ofKind(shapes, 'sampled')
  const custom = sampled.filter(({ admits }) => !admits)
  const sources = [...containers, ...sampled.filter(({ admits }) => admits)]
  const precautions = ofKind(shapes, 'refinement').filter(({ isPrecaution }) => isPrecaution)
  const withoutPrecautions = shapes.filter((shape) => !precautions.some((other) => other === shape))
  const test = testOf(withoutPrecautions, sources)
  const precaution = testOf(precautions, [])
  const isImplied =
    ofKind(shapes, 'refinement').every((rule) => rule.isImplied || rule.isPrecaution) && custom.length === 0
  const checked = (derived: Derived, subject: string): Derived => {
    const refined = (isImplied ? refineOrList : refine)(derived, test, subject, settings)
    const passing = refineIfNeeded(refined, precaution, subject, settings)
    return settings.mode?.kind === 'edges' && test ? withLostKinds(derived, passing, isImplied) : passing
  }

  if (sort === 'array')
    return checked(
      yield mergeArrays(ofKind(shapes, 'array'), name, testOf(shapes, sources), context),
      custom[0]?.name ?? name,
    )
  if (sort !== 'object') return checked(yield mergeCollections(ofKind(shapes, 'collection'), name, context), name)
  if (custom.length === 0) return checked(yield mergeObjects(containers, name, context), name)

  if (settings.mode?.kind === 'on demand') return yield context.atEdges(shapes.map(nodeOfShape))
  // A custom codec may ask for keys that no other member declares, and only a guess or its own values can supply them.
  const withCustom = (members: readonly Derived[]): Derived => ({ ...unite(members), narrowed: true })
  const extendedBy = (values: readonly unknown[]): Work<Derived[]> =>
    all(
      [containers, ...values.filter(isPlainObject).map((value) => [...containers, structOf(value)])].map((merged) =>
        mergeObjects(merged, name, context),
      ),
    )
  if (settings.mode?.kind !== 'edges') {
    const samples = custom.flatMap((shape) => givenValues(fromLeaf(new Leaf([shape], undefined), name, settings).space))
    return checked(withCustom(yield* extendedBy(samples)), custom[0].name)
  }
  const checkedAtEdges = (members: readonly Derived[]): Derived =>
    refineIfNeeded(withCustom(members), testOf(shapes, sources), custom[0].name, settings)
  const [guess] = custom[0].opaque?.guesses().flat() ?? []
  const guessed = guess ? checkedAtEdges([yield context.here([...containers.map(nodeOfShape), guess])]) : NOTHING
  if (guessed.faults.length === 0 && guessed.space.size !== 0n) return guessed
  const alone = yield context.here([nodeOfShape(custom[0])])
  return checkedAtEdges(yield* extendedBy(alone.faults.length > 0 ? [] : [...probesOf(alone.space, VALUES_MERGED)]))
}

const VALUES_MERGED = 8

function* fromGiven(given: ShapeOf<'given'>, shapes: readonly Shape[], context: Context): Work {
  const name = nameOf(shapes)
  const { overridden = false } = given
  const test = testOf(shapes, [given])
  if (!shapes.some(({ kind }) => kind === 'struct'))
    return refine({ ...exact(given.space), narrowed: overridden }, test, name, context.settings)

  // Plain objects take on the keys of the other members. Anything else has to fit as it is.
  const items = givenValues(given.space)
  const others = shapes.filter((shape) => shape !== given)
  const extended = yield* all(items.filter(isPlainObject).map((item) => combine([structOf(item), ...others], context)))
  const united = unite([
    ...extended,
    refine(exact(new List(items.filter((item) => !isPlainObject(item)))), test, name, context.settings),
  ])
  return overridden ? refine({ ...united, narrowed: true }, given.accepts, name, context.settings) : united
}

/** The outermost name, as that is the one the user wrote. */
const nameOf = (shapes: readonly Shape[]): string => (shapes.find(({ kind }) => kind !== 'recursion') ?? shapes[0]).name

/** What values must still pass, given that they were made to fit `sources`. A refinement comes after its base. */
function testOf(shapes: readonly Shape[], sources: readonly Shape[]): Test | undefined {
  const guards = shapes.filter(
    (shape) => shape.kind !== 'recursion' && shape.kind !== 'refinement' && !sources.includes(shape),
  )
  const tests = [
    ...guards.map(({ accepts }) => accepts),
    ...ofKind(shapes, 'refinement')
      .map(({ test }) => test)
      .reverse(),
  ]
  return tests.length === 0 ? undefined : (value) => tests.every((test) => test(value))
}

/** An object as a struct of constants. */
function structOf(object: object): Shape {
  const properties = Object.entries(object).map(([key, value]) => ({ key, node: [value], optional: false }))
  return { kind: 'struct', name: 'a given object', properties, accepts: () => true }
}

function givenValues(space: Space): unknown[] {
  const items: unknown[] = []
  walk(space, (cursor) => {
    if (items.push(cursor.value()) <= limits.alternatives) return
    const need = `A member of an intersection was given at least ${counted(items.length, 'value')}`
    throw overLimit(
      need,
      limits.alternatives,
      "It cannot be raised. Override the whole intersection, or that member's fields.",
    )
  })
  return items
}
