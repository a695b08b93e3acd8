import * as x from 'exhaust-ts'
import * as X from 'exhaust-ts/fp-ts'
import { pipe } from 'fp-ts/lib/function.js'
import * as RA from 'fp-ts/lib/ReadonlyArray.js'
import { expect, test } from 'vitest'
import { cartesian, upTo } from '../support/laws.js'

test('bindTo, apS, let and chain are as for arrays', () => {
  const program = (M, of) =>
    pipe(
      of([1, 2]),
      M.bindTo('a'),
      M.apS('b', of([3, 4])),
      M.let('sum', ({ a, b }) => a + b),
      M.chain((scope) => of([scope, scope.sum])),
    )
  expect([...program(X, x.values)]).toEqual(program(RA, (items) => items))
})

test('a traversal of 10,000 elements is no nesting', () => {
  expect([...RA.traverse(X.Applicative)(X.of)(upTo(10_000))]).toEqual([upTo(10_000)])
  expect([...upTo(10_000).reduce((sum) => sum.map((n) => n + 1), x.range(0, 1))]).toEqual([10_000, 10_001])
})

test('a long chain keeps its order and its arithmetic, however it leans', () => {
  const lists = upTo(700).map((n) => (n % 200 === 0 ? [n, -n - 1] : [n]))
  const cons = (list, tail) =>
    pipe(
      x.values(list),
      X.map((head) => (rest) => [head, ...rest]),
      X.ap(tail),
    )
  expect([...RA.traverse(X.Applicative)(x.values)(lists)]).toEqual(cartesian(lists))
  expect([...lists.reduceRight((tail, list) => cons(list, tail), X.of([]))]).toEqual(cartesian(lists))
  expect(RA.traverse(X.Applicative)(() => x.boolean)(lists).count()).toBe(2n ** 700n)
})

test('top is the greatest value, though the last one is a repeat', () => {
  expect(X.getBounded(x.range(0, 2).map((n) => n % 2))).toMatchObject({ bottom: 0, top: 1 })
})
