import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import fc from 'fast-check'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import {
  cartesian,
  expectLawful,
  expectLawfulAtSpots,
  keyOf,
  refusal,
  thrownBy,
  unique,
  upTo,
} from '../support/laws.js'
import { anyTree, forAll, given } from '../support/trees.js'

function sizeOf(value) {
  if (value instanceof Set) return sizeOf([...value])
  if (value instanceof Map) return sizeOf([...value].flat())
  const isContainer = Array.isArray(value) || value?.constructor === Object
  return isContainer ? Object.values(value).reduce((size, part) => size + sizeOf(part), 1) : 1
}

/** The order within a size is the library's own, so the model says which values, and that none follows a larger one. */
function expectBySize(build, model, options) {
  const values = [...build()]
  expect(values.map(keyOf).sort()).toEqual(model.map(keyOf).sort())
  expect(values.map(sizeOf)).toEqual(model.map(sizeOf).sort((a, b) => a - b))
  if (values.length <= 60) expectLawful(build, values, options)
  else
    expect(values.slice(-20).map((value) => build().indexOf(value))).toEqual(
      upTo(20).map((i) => BigInt(values.length - 20 + i)),
    )
}

const Tree = t.recursion('Tree', (tree) => t.union([t.null, t.tuple([tree, tree])]))
const catalan = (n) => upTo(n).reduce((count, k) => (count * BigInt(4 * k + 2)) / BigInt(k + 2), 1n)
const total = (counts) => counts.reduce((sum, count) => sum + count, 0n)

test('the fixed elements of a tuple stay before its rest', () => {
  const rests = upTo(4).flatMap((length) => cartesian(upTo(length).map(() => [false, true])))
  const model = ['a', 'b'].flatMap((head) => rests.map((rest) => [head, ...rest]))
  expectBySize(() => x.bySize(z.tuple([z.enum(['a', 'b'])], z.boolean()), 5), model)
})

describe('counts are arithmetic', () => {
  test('binary trees are counted by the Catalan numbers', () => {
    const trees = x.bySize(Tree, 201)
    expectLawfulAtSpots(x.bySize(Tree, 61), total(upTo(31).map(catalan)), Tree.is)
    expect([trees.count(), trees.indexOf(trees.at(10n ** 50n))]).toEqual([total(upTo(101).map(catalan)), 10n ** 50n])
    const pairs = upTo(101).find((n) => total(upTo(n + 1).map(catalan)) > 10n ** 50n)
    expect(sizeOf(trees.at(10n ** 50n))).toBe(2 * pairs + 1)
    expect(Array.from(x.sample(trees, 5), sizeOf).every((size) => size > 180)).toBe(true)
  })

  test('and so are arrays of arrays', () => {
    const Rose = z.lazy(() => z.array(Rose))
    expect(x.bySize(Rose, 60).count({ limit: 0 })).toBe(total(upTo(60).map(catalan)))
  })

  test('Sets of Sets are the rooted identity trees, A004111 in the OEIS', () => {
    const Sets = z.lazy(() => z.set(Sets))
    expect(x.bySize(Sets, 10).count()).toBe(BigInt(1 + 1 + 1 + 2 + 3 + 6 + 12 + 25 + 52 + 113))
  })

  test('an array of a type with no finite value is empty', () => {
    const Stream = z.lazy(() => z.tuple([Stream]))
    expect([...x.bySize(z.array(Stream), 5)]).toEqual([[]])
  })

  test('arrays that overlap', () => {
    const [low, high] = [z.literal([1, 2]), z.literal([2, 3])]
    const flat = z.union([z.array(low), z.array(high)])
    expect(x.bySize(flat, 81).count({ limit: 0 })).toBe(total(upTo(81).map((n) => 2n * 2n ** BigInt(n) - 1n)))
    const orEmpty = (leaf) => z.array(z.union([leaf, z.tuple([z.null()])]))
    const counts = (ways) => upTo(59).reduce((all) => [...all, ways * all.at(-1) + (all.at(-2) ?? 0n)], [1n])
    expect(x.bySize(z.union([orEmpty(low), orEmpty(high)]), 60).count({ limit: 0 })).toBe(
      2n * total(counts(2n)) - total(counts(1n)),
    )
  })

  test('wide records of optional keys, and Sets from a large range', () => {
    const wide = x.record({}, Object.fromEntries(upTo(100).map((i) => [`k${i}`, x.boolean])))
    expect(x.bySize(wide, 3).count()).toBe(1n + 200n + 4n * 4950n)
    expect(x.bySize(wide, 1000).count()).toBe(3n ** 100n)
    expect(x.bySize(x.setOf(x.range(1, 1000)), 3).count()).toBe(1n + 1000n + 499_500n)
  })
})

describe('against a naive model', () => {
  const { type } = fc.letrec((tie) => ({
    part: fc.oneof(
      { maxDepth: 2 },
      fc.subarray([null, 0, 'a'], { minLength: 1, maxLength: 2 }).map((values) => ({ values })),
      fc.nat(1).map((ref) => ({ ref })),
      tie('type'),
    ),
    container: fc.oneof(
      fc.record({ element: tie('part'), min: fc.nat(1), max: fc.constantFrom(2, undefined, undefined) }),
      fc.record({ items: fc.array(tie('part'), { maxLength: 3 }) }),
      fc.record({ fields: fc.dictionary(fc.constantFrom('a', 'b', 'c'), fc.tuple(tie('part'), fc.boolean())) }),
      fc.record({ key: tie('part'), value: fc.option(tie('part')) }),
    ),
    type: fc.record({
      members: fc.array(tie('container'), { minLength: 1, maxLength: 3 }),
      isOdd: fc.constantFrom(0, 0, 0, 1),
    }),
  }))
  const isOdd = (value) => keyOf(value).length % 2 === 1

  function schemaOf(type, schemas) {
    const of = (inner) => schemaOf(inner, schemas)
    if (type.values) return z.literal(type.values)
    if ('ref' in type) return z.lazy(() => schemas[type.ref])
    if (type.element)
      return z
        .array(of(type.element))
        .min(type.min)
        .max(type.max ?? 1000)
    if (type.items) return z.tuple(type.items.map(of))
    if (type.key) return type.value ? z.map(of(type.key), of(type.value)) : z.set(of(type.key))
    if (type.members) return type.isOdd ? z.union(type.members.map(of)).refine(isOdd) : z.union(type.members.map(of))
    const fields = Object.entries(type.fields).map(([key, [field, isOptional]]) => [
      key,
      isOptional ? of(field).optional() : of(field),
    ])
    return z.strictObject(Object.fromEntries(fields))
  }

  /** Every value up to `room`, by making too many and throwing the large ones away. */
  function modelOf(type, types, room) {
    const of = (inner) => modelOf(inner, types, room - 1)
    const fitting = (rows) => rows.filter((row) => sizeOf(row) <= room)
    const rowsOf = (lists) =>
      lists.reduce((rows, list) => fitting(cartesian([rows, list]).map(([row, item]) => [...row, ...item])), [[]])
    const runsOf = (items) => upTo(room).flatMap((length) => rowsOf(upTo(length).map(() => items)))
    if (room === 0) return []
    if (type.values) return type.values
    if ('ref' in type) return modelOf(types[type.ref], types, room)
    if (type.members)
      return unique(type.members.flatMap((member) => modelOf(member, types, room))).filter(
        (value) => !type.isOdd || isOdd(value),
      )
    const alone = (inner) => of(inner).map((value) => [value])
    if (type.element)
      return runsOf(alone(type.element)).filter(({ length }) => length >= type.min && length <= (type.max ?? length))
    if (type.items) return rowsOf(type.items.map(alone))
    if (type.key && !type.value) return unique(runsOf(alone(type.key)).map((row) => new Set(unique(row))))
    if (type.key) {
      const pairsIn = (row) => upTo(row.length / 2).map((i) => row.slice(2 * i, 2 * i + 2))
      const maps = runsOf(cartesian([of(type.key), of(type.value)])).map(pairsIn)
      return unique(
        maps
          .filter((pairs) => unique(pairs.map(([key]) => key)).length === pairs.length)
          .map((pairs) => new Map(pairs)),
      )
    }
    const fields = Object.entries(type.fields).map(([key, [field, isOptional]]) => [
      ...(isOptional ? [{}] : []),
      ...of(field).map((value) => ({ [key]: value })),
    ])
    return fields.reduce(
      (objects, field) => fitting(cartesian([objects, field]).map((pair) => Object.assign({}, ...pair))),
      [{}],
    )
  }

  test('two types that refer to each other, with overlapping members and filters', () => {
    forAll([type, type], 60, (first, second) => {
      const types = [{ members: [{ values: [null] }, first] }, second]
      const schemas = []
      schemas.push(...types.map((each) => schemaOf(each, schemas)))
      expectBySize(() => x.bySize(schemas[0], 4), modelOf(types[0], types, 4))
    })
  })

  test('instances of every kind', () => {
    forAll([anyTree, fc.nat(7)], 100, ({ build, model }, maxSize) => {
      const small = model.filter((value) => sizeOf(value) <= maxSize)
      expectBySize(() => x.bySize(build(), maxSize), small, { given })
    })
  })
})

test('io-ts, Zod and JSON Schema give the same, with samples for their strings', () => {
  const Node = t.recursion('Node', (node) =>
    t.intersection([t.type({ name: t.string }), t.partial({ kids: t.array(node) })]),
  )
  const ZodNode = z.object({
    name: z.string(),
    get kids() {
      return z.array(ZodNode).optional()
    },
  })
  const properties = { name: { type: 'string' }, kids: { type: 'array', items: { $ref: '#' } } }
  const leaf = { name: 'a' }
  for (const source of [Node, ZodNode, jsonSchema({ type: 'object', properties, required: ['name'] })]) {
    expect([...x.bySize(source, 6, { samples: ['a'] })]).toEqual([
      leaf,
      { ...leaf, kids: [] },
      { ...leaf, kids: [leaf] },
      { ...leaf, kids: [{ ...leaf, kids: [] }] },
    ])
    expect(refusal(() => x.bySize(source, 6))).toMatchObject({ code: 'UNBOUNDED', paths: ['name'] })
  }
})

test('a path names one place in a recursive type, as it does for exhaust', () => {
  const List = t.recursion('List', (list) => t.union([t.null, t.tuple([t.string, list])]))
  const lists = x.bySize(List, 7, { samples: ['a'], paths: { '[1][0]': ['b'] } })
  expect([...lists]).toEqual([null, ['a', null], ['a', ['b', null]], ['a', ['b', ['a', null]]]])
})

test('the order within a size is pinned', () => {
  const texts = (source, maxSize) =>
    Array.from(x.bySize(source, maxSize), (value) =>
      JSON.stringify(value, (_, part) => (part instanceof Set || part instanceof Map ? [...part] : part)),
    ).join(' ')
  const Small = z.union([z.literal([0, 1]), z.tuple([z.literal(0)])])
  expect(texts(Tree, 5)).toBe('null [null,null] [null,[null,null]] [[null,null],null]')
  expect(texts(z.array(Small), 3)).toBe('[] [0] [1] [0,0] [0,1] [1,0] [1,1] [[0]]')
  expect(texts(t.partial({ a: t.null, b: t.null, c: t.null }), 3)).toBe(
    '{} {"c":null} {"b":null} {"a":null} {"b":null,"c":null} {"a":null,"c":null} {"a":null,"b":null}',
  )
  expect(texts(z.set(Small), 4)).toBe('[] [0] [1] [[0]] [0,1] [0,[0]] [1,[0]]')
  expect(texts(z.map(z.boolean(), z.null()), 5)).toBe('[] [[false,null]] [[true,null]] [[false,null],[true,null]]')
})

test('the first counterexample is a smallest one, plainly or lazily, and a large sample shrinks', () => {
  const depthOf = (tree) => (tree ? 1 + Math.max(...tree.map(depthOf)) : 0)
  const isShallow = (tree) => depthOf(tree) < 3
  for (const options of [{}, { lazy: true }])
    expect(thrownBy(() => x.check(x.bySize(Tree, 11), isShallow, options)).counterexample).toEqual([
      null,
      [null, [null, null]],
    ])
  const { findings } = thrownBy(() => x.check(x.sample(x.bySize(Tree, 61), 3), isShallow))
  expect(sizeOf(findings[0].counterexample)).toBe(7)
})

test('a filter is scanned one size at a time', () => {
  const sizes = new Set()
  const [first, second] = x.bySize(
    t.refinement(t.array(t.boolean), (bits) => sizes.add(sizeOf(bits))),
    100,
  )
  expect([first, second, [...sizes]]).toEqual([[], [false], [1, 2]])
})

test.for([
  ['EMPTY', t.recursion('Stream', (stream) => t.type({ next: stream })), 9],
  ['LIMIT', Tree, 1e9],
  ['LIMIT', Tree, 5000],
  ['LIMIT', t.recursion('Chain', (chain) => t.partial({ next: chain })), 2000],
  ['LIMIT', z.array(z.boolean()).transform(String), 3],
  ['INVALID', t.recursion('Loop', (loop) => t.union([t.null, loop])), 3],
  ['LIMIT', t.partial(Object.fromEntries(upTo(3000).map((i) => [i, t.null]))), 3],
  ['INVALID', Tree, -1],
])('%s: case %#', ([code, source, maxSize]) => {
  expect(refusal(() => x.bySize(source, maxSize)).code).toBe(code)
})

test('two recursive types of one structure keep their own values', () => {
  const bounded = (max) => {
    const List = z.object({
      n: z.int().min(0).max(max),
      get next() {
        return List.optional()
      },
    })
    return List
  }
  const refined = (max) => {
    const List = t.recursion('List', () =>
      t.union([t.null, t.tuple([t.refinement(t.keyof({ 0: 0, 1: 0, 2: 0 }), (n) => n <= max), List])]),
    )
    return List
  }
  const anew = (max) => z.object({ n: z.int().min(0).max(max), next: z.lazy(() => anew(max)).optional() })
  for (const list of [bounded, anew]) {
    const pairs = [...x.bySize({ a: list(1), b: list(3) }, 7)]
    // Two links, then three in either order.
    expect(pairs).toHaveLength(2 * 4 + 2 * 2 * 4 + 2 * 4 * 4)
  }
  expect(x.bySize({ a: refined(0), b: refined(2) }, 5).count()).toBe(1n + 1n + 3n)
})

test('a Set that is too large has no index', () => {
  const sets = x.bySize(x.setOf(x.range(0, 5)), 3)
  // The empty one and six of one element come before the pairs, of which five hold 0.
  expect([sets.indexOf(new Set([1, 2])), sets.indexOf(new Set([0, 1, 2]))]).toEqual([1n + 6n + 5n, undefined])
})
