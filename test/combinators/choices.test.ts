import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { cartesian, expectLawful, refusal, unique, upTo } from '../support/laws.js'

const resultsOf = (body, options) => Array.from(x.choices(options), (g) => body(g))

test.for([
  [156, (g) => g.array(3, () => g.upTo(4))],
  [120, (g) => g.permutation(upTo(5))],
  [32, (g) => g.subset(upTo(5))],
  [1, () => 'nothing'],
  [
    10,
    (g) =>
      upTo(1)
        .map(() => g.upTo(3))
        .flatMap((n) => [n, g.upTo(n)]),
  ],
])('%i different runs: %s', ([count, body]) => {
  const results = resultsOf(body)
  expect([results.length, unique(results).length]).toEqual([count, count])
  expectLawful(() => x.generate(body), results)
})

test('the last choice varies fastest', () => {
  const body = (g) => [g.flip(), g.int(-1, 0), g.pick(new Set('ab')), g.draw(x.bitset(1))]
  expectLawful(
    () => x.generate(body),
    cartesian([
      [false, true],
      [-1, 0],
      ['a', 'b'],
      [[false], [true]],
    ]),
  )
})

test('a loop body may await, and the loop can be run again', async () => {
  const paths = x.choices()
  const seen = []
  for (const _ of [1, 2]) for (const g of paths) seen.push([await g.upTo(1), await g.upTo(1)].join(''))
  expect(seen).toEqual(['00', '01', '10', '11', '00', '01', '10', '11'])
})

test('picking from nothing drops the path under generate, and is an error under choices', () => {
  const body = (g) => g.pick(upTo(g.upTo(2)))
  expectLawful(() => x.generate(body), [0, 0, 1], { repeats: true })
  expectLawful(() => x.generate((g) => g.draw(x.never)), [])
  expect(refusal(() => resultsOf(body)).code).toBe('EMPTY')
  const catching = (g) => {
    try {
      return body(g)
    } catch {
      return 'caught'
    }
  }
  expect(x.generate(catching).toArray()).toEqual([0, 0, 1])
})

test.for([
  ['another bound', (g, run) => g.upTo(run + 1)],
  ['another question', (g, run) => (run ? g.flip() : g.upTo(1))],
  ['another start', (g, run) => g.int(run, run + 1)],
  ['fewer questions', (g, run) => run || g.flip()],
])('a body that asks %s on the same path is NONDETERMINISTIC', ([, body]) => {
  for (const use of [resultsOf, (each) => x.generate(each).toArray()]) {
    let run = 0
    expect(refusal(() => use((g) => body(g, run++))).code).toBe('NONDETERMINISTIC')
  }
})

test('a body that never stops choosing gets LIMIT', () => {
  const endless = (g) => g.flip() || endless(g)
  const everLonger = (g) => g.flip() && everLonger(g)
  expect(refusal(() => resultsOf(endless)).code).toBe('LIMIT')
  expect(refusal(() => x.generate(endless).count()).code).toBe('LIMIT')
  expect(refusal(() => resultsOf(everLonger, { limit: 100 })).code).toBe('LIMIT')
})

test('misuse is INVALID', () => {
  const [late] = [...x.choices()]
  for (const work of [
    () => late.flip(),
    () => resultsOf((g) => g.upTo(0.5)),
    () => x.generate(async (g) => g.flip()).count(),
  ]) {
    expect(refusal(work).code).toBe('INVALID')
  }
})

test('a huge generated space is refused without being walked', () => {
  expect(refusal(() => x.generate((g) => g.subset(upTo(50))).toArray({ limit: 100 })).message).toContain(
    'at least 101 values',
  )
})
