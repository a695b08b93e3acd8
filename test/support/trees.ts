// Random combinator trees, each with the list of values that a naive eager reading gives.

import * as x from 'exhaust-ts'
import fc from 'fast-check'
import { cartesian, keyOf, unique, upTo } from './laws.js'

const MAX_VALUES = 400
const ABSENT = Symbol('absent')

const leaf = fc.oneof(
  fc.constant({ build: () => x.boolean, model: [false, true], text: 'boolean' }),
  fc
    .shuffledSubarray([0, -0, 1, 2, 'a', '0', true, null, undefined, 1n], { maxLength: 3 })
    .map((items) => ({ build: () => x.literal(...items), model: items, text: `literal(${items.map(keyOf)})` })),
  fc
    .tuple(fc.integer({ min: -2, max: 3 }), fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: 3 }))
    .map(([min, count, step]) => ({
      build: () => x.range(min, min + (count - 1) * step, step),
      model: upTo(count).map((i) => min + i * step),
      text: `range(${min}, ${min + (count - 1) * step}, ${step})`,
    })),
)

const fixed = (text, build, model) => fc.constant({ text, build, model })

class Point {
  x = 1
}
const [point, closure] = [new Point(), Object.assign(() => 1, { key: 'closure' })]

/** The objects that trees hand in, which come back by identity. */
export const given = [point]

const rareLeaf = fc.oneof(
  fixed('values([point, closure])', () => x.values([point, closure]), [point, closure]),
  fixed('floats near zero', () => x.float16.slice(31_743, 31_747), [-(2 ** -24), -0, 0, 2 ** -24]),
  fixed('named', () => x.named({ one: () => 'one', two: () => 'two' }), ['one', 'two']),
  fixed(
    'functionOf',
    () => x.functionOf(x.boolean, x.range(0, 1)).map((f) => [f(false), f(true)]),
    cartesian([
      [0, 1],
      [0, 1],
    ]),
  ),
)

function node(name, parts, size, build, model) {
  if (size > MAX_VALUES) return parts[0]
  return {
    build: () => build(...parts.map((part) => part.build())),
    model: model(...parts.map((part) => part.model)),
    text: `${name}(${parts.map((part) => part.text).join(', ')})`,
  }
}

const productSize = (parts) => parts.reduce((size, part) => size * (part.model.length + 1), 1)
const hash = (value, salt) => [...keyOf(value)].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1009, salt)

function recordNode(keys, required, parts) {
  const fields = (instances, from, to) => Object.fromEntries(keys.map((key, i) => [key, instances[i]]).slice(from, to))
  return node(
    `record<${keys.map((key, i) => (i < required ? key : `${key}?`))}>`,
    parts.slice(0, keys.length),
    productSize(parts.slice(0, keys.length)),
    (...instances) => x.record(fields(instances, 0, required), fields(instances, required)),
    (...models) =>
      cartesian(models.map((model, i) => (i < required ? model : [ABSENT, ...model]))).map((row) =>
        Object.fromEntries(row.map((value, i) => [keys[i], value]).filter(([, value]) => value !== ABSENT)),
      ),
  )
}

const some = (tree, minLength, maxLength) => fc.array(tree, { minLength, maxLength })
const unionOf = (tree) =>
  some(tree, 2, 4).map((parts) =>
    node('union', parts, parts.flatMap(({ model }) => model).length, x.union, (...models) => unique(models.flat())),
  )
const tupleOf = (tree) =>
  some(tree, 1, 3).map((parts) => node('tuple', parts, productSize(parts), x.tuple, (...models) => cartesian(models)))
const recordOf = (tree) =>
  fc
    .tuple(fc.shuffledSubarray(['a', 'b', 'c'], { minLength: 1 }), fc.nat(3), some(tree, 3, 3))
    .map((args) => recordNode(...args))

/** Subsets by size, then by position. */
function subsetsOf(items) {
  const ofSize = (size, from) =>
    size === 0
      ? [[]]
      : items.slice(from).flatMap((item, i) => ofSize(size - 1, from + i + 1).map((rest) => [item, ...rest]))
  return upTo(items.length + 1).flatMap((size) => ofSize(size, 0))
}

const listsOf = (model, depth) => (depth === 0 ? [] : [null, ...cartesian([model, listsOf(model, depth - 1)])])

const wrappers = {
  setOf: [
    (e) => x.setOf(e.map((a) => [a])),
    (model) => subsetsOf(model.map((a) => [a])).map((items) => new Set(items)),
    (n) => 2 ** n,
  ],
  mapOf: [
    (e) => x.mapOf(x.boolean, e),
    (model) =>
      subsetsOf([false, true]).flatMap((keys) =>
        cartesian(keys.map((key) => model.map((value) => [key, value]))).map((entries) => new Map(entries)),
      ),
    (n) => (n + 1) ** 2,
  ],
  recursive: [
    (e) => x.recursive((list) => x.nullable(x.tuple(e, list)), { maxDepth: 3 }),
    (model) => listsOf(model, 3),
    (n) => n * n + n,
  ],
  nullable: [x.nullable, (model) => unique([null, ...model])],
  option: [x.option, (model) => [{ _tag: 'None' }, ...model.map((value) => ({ _tag: 'Some', value }))]],
  arrayOf: [
    (e) => x.arrayOf(e, { max: 2 }),
    (model) => [0, 1, 2].flatMap((n) => cartesian(upTo(n).map(() => model))),
    (n) => n * n,
  ],
  filter: [
    (e) => e.filter((value) => hash(value, 1) % 3 > 0),
    (model) => model.filter((value) => hash(value, 1) % 3 > 0),
  ],
  map: [(e) => e.map((a) => ({ a })), (model) => model.map((a) => ({ a }))],
  distinct: [
    (e) => e.map((value) => hash(value, 2) % 4).distinct(),
    (model) => unique(model.map((value) => hash(value, 2) % 4)),
  ],
  flatMap: [
    (e) =>
      e.flatMap((value) =>
        x
          .range(0, 2)
          .slice(hash(value, 3) % 4)
          .map((n) => [value, n]),
      ),
    (model) => model.flatMap((value) => [0, 1, 2].slice(hash(value, 3) % 4).map((n) => [value, n])),
    (n) => 3 * n,
  ],
  reverse: [(e) => e.reverse(), (model) => model.toReversed()],
  slice: [(e) => e.slice(1, 6), (model) => model.slice(1, 6)],
}

const wrapped = (tree, names) =>
  fc.tuple(fc.constantFrom(...names), tree).map(([name, part]) => {
    const [build, model, size = (n) => n] = wrappers[name]
    return node(name, [part], size(part.model.length), build, model)
  })

function treeOf(depth, names, leaves = leaf) {
  if (depth === 0) return leaves
  const below = treeOf(depth - 1, names, leaves)
  return fc.oneof(
    leaves,
    tupleOf(below),
    recordOf(below),
    unionOf(below),
    unionOf(recordOf(below)),
    unionOf(tupleOf(below)),
    wrapped(below, names),
    wrapped(below, names),
  )
}

const described = (trees) => trees.map((tree) => ({ ...tree, [fc.toStringMethod]: () => tree.text }))

export const anyTree = described(treeOf(3, Object.keys(wrappers), fc.oneof(leaf, leaf, leaf, rareLeaf)))

/** Trees in which nothing calls for a scan. */
export const arithmeticTree = described(treeOf(3, ['nullable', 'option', 'arrayOf', 'reverse', 'mapOf', 'recursive']))

/** `numRuns` is for RUNS=1, which CI sets. A plain `npm test` takes the first tenth of those cases. */
export function forAll(arbitraries, numRuns, property) {
  fc.assert(
    fc.property(...arbitraries, (...values) => void property(...values)),
    { seed: Number(process.env.SEED ?? 1), numRuns: Math.ceil(numRuns * Number(process.env.RUNS ?? 0.1)) },
  )
}
