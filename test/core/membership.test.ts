// A wrong yes from `includes` makes a union drop a value. So each space is asked about the values of its near neighbours.
import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { cartesian, keyOf, unique, upTo } from '../support/laws.js'
import { anyTree, forAll } from '../support/trees.js'

const [bit, trit] = [x.range(0, 1), x.range(0, 2)]
const list = (element, min, max) => x.arrayOf(element, { min, max })

const NEIGHBOURS = [
  ...[
    x.range(0, 6, 2),
    x.range(1, 7, 3),
    x.range(0, 6, 2).reverse(),
    x.range(0n, 4n),
    x.literal(-0, 0.5, '0', 8),
    x.range(0, 9).slice(2, 4),
  ],
  ...[
    list(bit, 0, 2),
    list(trit, 1, 2),
    list(bit, 2, 3),
    x.tuple(trit, bit),
    x.permutations([0, 1, 2]),
    x.combinations([0, 1, 2], 2),
  ],
  ...[x.stringOf('01', { min: 1, max: 2 }), x.stringOf('02', { max: 3 })],
  ...[x.setOf(bit), x.setOf(trit, { min: 1, max: 2 }), x.setOf(x.range(1, 3)).reverse(), x.setOf(x.tuple(bit))],
  ...[x.mapOf(bit, bit), x.mapOf(trit, x.literal(0), { min: 1, max: 2 }), x.mapOf(x.literal(0), trit)],
  ...[
    x.record({ a: bit }),
    x.record({ a: trit }, { b: bit }),
    x.record({}, { a: [undefined, 0], c: bit }),
    x.record({ 0: bit, length: [1] }),
  ],
  ...[
    x.option(bit),
    x.either(bit, trit),
    list(trit, 0, 2).filter(([first]) => first !== 1),
    list(bit, 0, 2).map((items) => [...items, 2]),
  ],
]

test('each space has the values that it lists, and none of the others', () => {
  const all = unique(NEIGHBOURS.flatMap((space) => [...space]))
  for (const space of NEIGHBOURS) {
    const keys = Array.from(space, keyOf)
    const found = all.map((value) => [space.includes(value), Number(space.indexOf(value) ?? -1)])
    expect(found).toEqual(all.map(keyOf).map((key) => [keys.includes(key), keys.indexOf(key)]))
  }
})

test('the union of any two is the first, and then what is new in the second', () => {
  for (const [first, second] of cartesian([NEIGHBOURS, NEIGHBOURS])) {
    const keys = [...new Set([...first, ...second].map(keyOf))]
    const union = x.union(first, second)
    expect([union.count(), keyOf(union.at(-1)), Array.from(union, keyOf).join()]).toEqual([
      BigInt(keys.length),
      keys.at(-1),
      keys.join(),
    ])
  }
})

test("a random space has just those of another's values that are in its model", () => {
  forAll([anyTree, anyTree], 1000, (tree, other) => {
    const [space, keys] = [tree.build(), new Set(tree.model.map(keyOf))]
    expect(other.model.map((value) => space.includes(value))).toEqual(
      other.model.map((value) => keys.has(keyOf(value))),
    )
  })
})

test('by size, a union of open collections has what one of its members has, once', () => {
  const [two, three] = [z.literal([0, 1]), z.literal([0, 1, 2])]
  const families = [
    [z.array(two).min(1).max(2), z.array(three).max(1), z.tuple([three], two), z.array(three)],
    [
      z.set(two).min(2),
      z.set(three).max(1),
      z.set(three),
      z.map(two, two),
      z.map(three, z.literal(0)),
      z.map(three, three),
    ],
  ]
  const keysOf = (schema) => Array.from(x.bySize(schema, 5), keyOf)
  for (const [first, second] of families.flatMap((family) => cartesian([family, family])))
    expect(keysOf(z.union([first, second])).sort()).toEqual([...new Set([...keysOf(first), ...keysOf(second)])].sort())
})

test('a union of many members goes round in order as the fast wheel of a product', () => {
  const members = upTo(80).map((n) => x.tuple([n], bit).filter(([, on]) => n % 7 > 0 && on <= n % 2))
  const once = members.flatMap((member) => [...member])
  expect(Array.from(x.tuple(trit, x.union(...members)), ([, value]) => value)).toEqual([...once, ...once, ...once])
})
