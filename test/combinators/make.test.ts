import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { cartesian, expectLawful, refusal, upTo } from '../support/laws.js'

const boxes = (count) =>
  x.make({
    *factories() {
      for (let n = 0; n < count; n++) yield n
    },
    fromFactory: (n) => ({ n }),
  })

test('a hand-made instance is lawful, alone and composed', () => {
  const model = upTo(4).map((n) => ({ n }))
  expectLawful(() => boxes(4), model)
  expectLawful(() => boxes(0), [])
  expectLawful(() => x.tuple(x.boolean, boxes(4)), cartesian([[false, true], model]))
  expectLawful(() => x.union(boxes(2), x.record({ n: x.range(0, 2) }), boxes(4)), model)
})

test('any index of a long one can be reached, in any order', () => {
  const long = boxes(150_000)
  expect([149_999, 3, 70_000, 65_535, 65_536].map((i) => long.at(i).n)).toEqual([149_999, 3, 70_000, 65_535, 65_536])
})

test('an iterator that can be read only once is caught, not taken for empty', () => {
  const spent = [1, 2].values()
  expect(refusal(() => x.make({ factories: () => spent, fromFactory: String }).toArray()).code).toBe('NONDETERMINISTIC')
})

test('an iterable that comes up short on a later pass is caught', () => {
  let length = 5
  const shrinking = x.make({ factories: () => upTo(length--), fromFactory: String })
  expect(refusal(() => shrinking.at(4)).code).toBe('NONDETERMINISTIC')
})

test('make refuses what is not a definition', () => {
  expect(refusal(() => x.make()).code).toBe('INVALID')
  expect(refusal(() => x.make({ factories: [1], fromFactory: String })).code).toBe('INVALID')
  expect(refusal(() => x.make({ factories: () => 1, fromFactory: String }).count()).code).toBe('INVALID')
})

test('checkLaws passes sound instances, class instances and functions included', () => {
  const urls = x.make({ factories: () => ['a', 'b'], fromFactory: (host) => new URL(`https://${host}.example`) })
  for (const instance of [boxes(3), urls, x.functionOf(x.boolean, x.boolean)])
    expect(() => x.checkLaws(instance)).not.toThrow()
})

test('checkLaws names a repeat, a changing run, and a missing end', () => {
  let calls = 0
  let runs = 3
  const repeat = refusal(() => x.checkLaws(x.make({ factories: () => [1, 2, 1], fromFactory: (n) => [n] })))
  expect([repeat.code, repeat.message]).toEqual(['INVALID', expect.stringContaining('repeats [1], at indices 0 and 2')])
  expect(refusal(() => x.checkLaws(x.make({ factories: () => [1, 2], fromFactory: () => calls++ }))).code).toBe(
    'NONDETERMINISTIC',
  )
  expect(refusal(() => x.checkLaws(x.make({ factories: () => upTo(runs--), fromFactory: String }))).code).toBe(
    'NONDETERMINISTIC',
  )
  expect(refusal(() => x.checkLaws(boxes(Number.POSITIVE_INFINITY), { limit: 1000 })).code).toBe('LIMIT')
})
