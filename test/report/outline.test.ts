import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import { upTo } from '../support/laws.js'

test('an outline counts each path, and marks what is not every value', () => {
  const Chain = t.recursion('Chain', () => t.partial({ next: Chain }))
  const codec = t.type({
    name: t.union([t.null, t.string]),
    tags: t.array(t.boolean),
    mode: t.union([t.type({ on: t.boolean }), t.null]),
    id: t.number,
    chain: Chain,
    scores: t.record(t.string, t.null),
  })
  expect(
    x.outline(x.exhaust(codec, { samples: ['a', 'b'], maxLength: 2, maxDepth: 2, paths: { id: [1] } })).split('\n'),
  ).toEqual([
    'value                  504',
    '  name                   3  sampled',
    '  tags                   7  bounded by maxLength 2',
    '    tags[]               2',
    '  mode                   3',
    '    mode (member 1)      2',
    '      mode.on            2',
    '    mode (member 2)      1',
    '  id                     1  overridden',
    '  chain                  2  bounded by maxDepth 2',
    '    chain.next           2',
    '      chain.next.next    1',
    '  scores                 4  bounded by maxLength 2',
    '    scores[key]          2  sampled',
    '    scores[]             1',
  ])
})

test('filters, samples and parts too large to count', () => {
  expect(x.outline(x.uint8.filter((n) => n < 5))).toBe('value  5  of 256')
  expect(x.outline(x.sample(x.uint8, 5))).toBe('value  5  of 256, sampled')
  expect(x.outline(x.uint32.filter(Boolean))).toBe('value  ?  of 4,294,967,296')
})

test('collections show what they are made of', () => {
  const collections = x.record({
    array: x.arrayOf(x.ordering, 2),
    set: x.setOf(x.ordering.filter(Boolean)),
    map: x.mapOf(x.boolean, x.ordering),
    order: x.permutations('aab'),
    tail: x.flags('on').slice(1).reverse(),
  })
  expect(x.outline(collections).split('\n')).toEqual([
    'value         1,728',
    '  array           9',
    '    array[]       3',
    '  set             4',
    '    set[]         2  of 3',
    '  map            16',
    '    map[key]      2',
    '    map[]         3',
    '  order           3',
    '    order[]       2',
    '  tail            1  of 2',
    '    tail.on       2',
  ])
})

test('a part that is shared many times over is not spelt out without end', () => {
  const text = x.outline(upTo(18).reduce((part) => x.tuple(part, part), x.unit))
  expect([text.split('\n').length < 300, text.includes('as above')]).toEqual([true, true])
})
