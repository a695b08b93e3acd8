import { counted, limits, overLimit } from '../core/limits.js'

import { isPlainObject } from '../core/plain-data.js'
import { walk } from '../core/scan.js'
import type { Space } from '../core/space.js'
import { List } from '../core/spaces/list.js'
import { mergeArrays } from './arrays.js'
import { type Context, type Derived, exact, NOTHING, unite } from './derived.js'
import { fromSamples, refine, type Test } from './leaves.js'
import { mergeObjects } from './objects.js'
import { ofKind, type Shape } from './shape.js'

/** The values that satisfy all `shapes`, none of which is a union or a wrapper. The most definite one supplies them. */
export function combine(shapes: readonly Shape[], context: Context): Derived {
  const refinements = ofKind(shapes, 'refinement')
  const atoms = shapes.filter(({ kind }) => kind !== 'refinement' && kind !== 'recursion')
  const { name } = refinements[0] ?? atoms[0]
  const testOf = (others: readonly Shape[]): Test | undefined => {
    const tests = [...others.map((shape) => shape.accepts), ...refinements.toReversed().map((shape) => shape.test)]
    return tests.length === 0 ? undefined : (value) => tests.every((test) => test(value))
  }
  const besides = (shape: Shape): Shape[] => atoms.filter((other) => other !== shape)

  const [listed] = ofKind(atoms, 'listed')
  if (listed) return refine(exact(new List(listed.values)), testOf(besides(listed)), name)

  const objects = atoms.filter(({ kind }) => kind === 'struct' || kind === 'dictionary')
  const givens = ofKind(atoms, 'given')
  if (givens.length > 0) {
    const [given] = givens
    const values = { ...exact(given.space), partial: given.space.note !== undefined }
    if (given.space.size === 0n || !objects.some(({ kind }) => kind === 'struct'))
      return refine(values, testOf(besides(given)), name)
    // Plain objects take on the keys of the other members. Anything else has to fit as it is.
    const items = listOf(given.space)
    const others = shapes.filter((other) => other !== given)
    const merged = extend(items.filter(isPlainObject), (struct) => combine([struct, ...others], context))
    const whole = refine(exact(new List(items.filter((item) => !isPlainObject(item)))), testOf(besides(given)), name)
    return refine(
      { ...unite([merged, whole]), partial: merged.partial || values.partial },
      values.partial ? given.accepts : undefined,
      name,
    )
  }

  const arrays = atoms.filter(({ kind }) => kind === 'array' || kind === 'tuple')
  const sampled = ofKind(atoms, 'sampled')
  if (objects.length + arrays.length === 0) return fromSamples(sampled, testOf([]), name, context.settings)
  if (objects.length > 0 && arrays.length > 0) return NOTHING
  if (sampled.some(({ admits }) => admits?.(objects.length > 0 ? 'object' : 'array') === false)) return NOTHING

  const custom = sampled.filter(({ admits }) => !admits)
  if (custom.length === 0)
    return refine(
      (objects.length > 0 ? mergeObjects : mergeArrays)(
        atoms.filter(({ kind }) => kind !== 'sampled'),
        name,
        context,
      ),
      testOf([]),
      name,
    )

  // A custom codec may ask for keys that no other member declares, and only its samples can supply them.
  const samples =
    objects.length > 0
      ? custom.map((shape) =>
          listOf(fromSamples([shape], undefined, name, context.settings).space).filter(isPlainObject),
        )
      : []
  const merged = extend([{}, ...samples.flat()], (struct) =>
    objects.length > 0 ? mergeObjects([...objects, struct], name, context) : mergeArrays(arrays, name, context),
  )
  return refine({ ...merged, partial: true }, testOf(custom), custom[0].name)
}

/** The union of `merge` over each of `objects`, read as a struct of constants. */
function extend(objects: readonly object[], merge: (struct: Shape) => Derived): Derived {
  const members = objects.map((object) => {
    const properties = Object.entries(object).map(([key, value]) => ({ key, node: [value], optional: false }))
    return merge({ kind: 'struct', name: 'a given object', properties, accepts: () => true })
  })
  return unite(members)
}

function listOf(space: Space): unknown[] {
  const items: unknown[] = []
  walk(space, (cursor, position) => {
    items.push(cursor.value())
    if (position < limits.alternatives) return
    const need = `An intersection has a member that was given at least ${counted(position + 1, 'value')}`
    throw overLimit(
      need,
      limits.alternatives,
      'It cannot be raised. Override the whole intersection, or the fields of that member.',
    )
  })
  return items
}
