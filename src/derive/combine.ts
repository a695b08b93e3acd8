import { walk } from '../core/iterate/scan.js'
import { counted, limits, overLimit } from '../core/refusals/limits.js'
import { List } from '../core/spaces/list.js'
import type { Space } from '../core/spaces/space.js'
import { isPlainObject } from '../core/values/plain-data.js'
import { mergeArrays } from './arrays.js'
import { type Context, exact, NOTHING, unite } from './derived.js'
import { fromSamples, refine, type Test } from './leaves.js'
import { mergeObjects } from './objects.js'
import { ofKind, type Shape, type ShapeOf } from './shape.js'
import { all, type Work } from './work.js'

/** The values that satisfy all `shapes`, none of which is a union or a wrapper. The most definite one supplies them. */
export function* combine(shapes: readonly Shape[], context: Context): Work {
  const name = nameOf(shapes)
  const [listed] = ofKind(shapes, 'listed')
  if (listed) return refine(exact(new List(listed.values)), testOf(shapes, [listed]), name)
  const [given] = ofKind(shapes, 'given')
  if (given) return yield fromGiven(given, shapes, context)

  const objects = shapes.filter(({ kind }) => kind === 'struct' || kind === 'dictionary')
  const arrays = shapes.filter(({ kind }) => kind === 'array' || kind === 'tuple')
  const sampled = ofKind(shapes, 'sampled')
  if (objects.length + arrays.length === 0) return fromSamples(sampled, testOf(shapes, sampled), name, context.settings)
  const sort = objects.length > 0 ? 'object' : 'array'
  if ((sort === 'object' && arrays.length > 0) || sampled.some(({ admits }) => admits?.(sort) === false)) return NOTHING

  const custom = sampled.filter(({ admits }) => !admits)
  const test = testOf(shapes, [...objects, ...arrays, ...sampled.filter(({ admits }) => admits)])
  const merged = yield sort === 'object' ? mergeObjects(objects, name, context) : mergeArrays(arrays, name, context)
  if (custom.length === 0) return refine(merged, test, name)

  // A custom codec may ask for keys that no other member declares, and only its samples can supply them.
  const samples =
    sort === 'object'
      ? custom.flatMap((shape) => listOf(fromSamples([shape], undefined, name, context.settings).space))
      : []
  const extended = yield* all(
    samples.filter(isPlainObject).map((sample) => mergeObjects([...objects, structOf(sample)], name, context)),
  )
  return refine({ ...unite([merged, ...extended]), narrowed: true }, test, custom[0].name)
}

function* fromGiven(given: ShapeOf<'given'>, shapes: readonly Shape[], context: Context): Work {
  const name = nameOf(shapes)
  const { overridden = false } = given
  const test = testOf(shapes, [given])
  if (!shapes.some(({ kind }) => kind === 'struct'))
    return refine({ ...exact(given.space), narrowed: overridden }, test, name)

  // Plain objects take on the keys of the other members. Anything else has to fit as it is.
  const items = listOf(given.space)
  const others = shapes.filter((shape) => shape !== given)
  const extended = yield* all(items.filter(isPlainObject).map((item) => combine([structOf(item), ...others], context)))
  const united = unite([...extended, refine(exact(new List(items.filter((item) => !isPlainObject(item)))), test, name)])
  return overridden ? refine({ ...united, narrowed: true }, given.accepts, name) : united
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

function listOf(space: Space): unknown[] {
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
