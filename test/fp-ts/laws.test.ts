import * as x from 'exhaust-ts'
import { laws, these } from 'exhaust-ts/fp-ts'
import * as B from 'fp-ts/lib/boolean.js'
import * as E from 'fp-ts/lib/Either.js'
import * as N from 'fp-ts/lib/number.js'
import * as O from 'fp-ts/lib/Option.js'
import * as RA from 'fp-ts/lib/ReadonlyArray.js'
import * as Th from 'fp-ts/lib/These.js'
import { expect, test } from 'vitest'
import { thrownBy } from '../support/laws.js'

const small = x.range(0, 2)
const options = [x.option, O.getEq]
const arrays = [(a) => x.arrayOf(a, { max: 2 }), RA.getEq]

test("fp-ts's own instances keep the laws, on as many cases as there are", () => {
  expect(laws.eq(O.getEq(B.Eq), x.option(x.boolean))).toEqual({ checked: 3 + 9 + 27 })
  expect(laws.ord(O.getOrd(B.Ord), x.option(x.boolean))).toEqual({ checked: 3 + 9 + 27 + 9 })
  expect(laws.semigroup(N.SemigroupSum, small, N.Eq)).toEqual({ checked: 27 })
  for (const M of [B.MonoidAll, B.MonoidAny]) expect(laws.monoid(M, x.boolean, B.Eq)).toEqual({ checked: 2 + 2 + 8 })
  expect(laws.functor(O.Functor, ...options)).toEqual({ checked: 3 + 3 * 4 * 4 })
  laws.applicative(O.Applicative, ...options)
  laws.monad(O.Monad, ...options)
  laws.monad(RA.Monad, ...arrays)
  laws.monad(
    E.Monad,
    (a) => x.either(x.boolean, a),
    (eq) => E.getEq(B.Eq, eq),
  )
  laws.monad(
    Th.getMonad(B.SemigroupAny),
    (a) => these(x.boolean, a),
    (eq) => Th.getEq(B.Eq, eq),
  )
})

const ordBy = (compare) => ({ compare, equals: (a, b) => compare(a, b) === 0 })
const ofArrays = (law, changes) => () => laws[law]({ ...RA.Monad, ...changes }, ...arrays)
const { map, ap, chain } = RA.Monad

test.for(
  Object.entries({
    'Eq reflexivity': () => laws.eq({ equals: () => false }, small),
    'Eq symmetry': () => laws.eq({ equals: (a, b) => a <= b }, small),
    'Eq transitivity': () => laws.eq({ equals: (a, b) => Math.abs(a - b) <= 1 }, small),
    'Ord reflexivity': () =>
      laws.ord(
        ordBy((a, b) => (a < b ? -1 : 1)),
        small,
      ),
    'Ord antisymmetry': () =>
      laws.ord(
        ordBy((a, b) => (a === b ? 0 : 1)),
        small,
      ),
    'Ord transitivity': () =>
      laws.ord(
        ordBy((a, b) => [0, 1, -1][(a - b + 3) % 3]),
        small,
      ),
    'Ord compatibility': () => laws.ord({ ...N.Ord, equals: () => true }, small),
    'Semigroup associativity': () => laws.semigroup({ concat: (a, b) => a - b }, small, N.Eq),
    'Monoid left identity': () => laws.monoid({ concat: (a) => a, empty: 0 }, small, N.Eq),
    'Monoid right identity': () => laws.monoid({ concat: (_, b) => b, empty: 0 }, small, N.Eq),
    'Functor identity': ofArrays('functor', { map: () => [] }),
    'Functor composition': ofArrays('functor', {
      map: (fa, f) => (f(true) === f(false) ? [] : map(fa, f)).concat(f(true) ? [] : [true]),
    }),
    'Applicative identity': ofArrays('applicative', { of: (a) => [a, a] }),
    'Applicative homomorphism': ofArrays('applicative', { of: (a) => (a === true ? [a, a] : [a]) }),
    'Applicative interchange': ofArrays('applicative', { ap: (ff, fa) => ap(ff.slice(0, 1), fa) }),
    'Applicative composition': ofArrays('applicative', {
      ap: (ff, fa) => (ff.length > 1 && fa.length > 1 ? ap(ff, fa).toReversed() : ap(ff, fa)),
    }),
    'Applicative map': ofArrays('applicative', { map: (fa, f) => (typeof fa[0] === 'boolean' ? [] : map(fa, f)) }),
    'Monad left identity': ofArrays('monad', { chain: (fa, f) => chain(fa, f).slice(0, 1) }),
    'Monad right identity': ofArrays('monad', { chain: (fa, f) => chain(fa.slice(0, 1), f) }),
    'Monad associativity': ofArrays('monad', {
      chain: (fa, f) => (fa.length > 1 && fa.some((a) => f(a).length > 1) ? [] : chain(fa, f)),
    }),
  }),
)('an instance that breaks %s is told so', ([name, run]) => {
  const error = thrownBy(run)
  expect(error).toBeInstanceOf(x.CheckError)
  expect(error.message.split(' is broken')[0]).toBe(name)
})

test('a report has the rule, and the other laws that are broken', () => {
  const { message, counterexample } = thrownBy(() =>
    laws.monoid({ concat: (a, b) => a !== b, empty: true }, x.boolean, B.Eq),
  )
  expect(message).toMatch(
    /^Monoid left identity is broken: concat\(empty, a\) = a\nAlso broken: Monoid right identity\./,
  )
  expect(counterexample).toEqual({ a: false })
})

test('a source with no value, or too many, and a missing Eq are refused', () => {
  const codes = [
    () => laws.eq(N.Eq, x.never),
    () => laws.eq(N.Eq, x.uint32),
    () => laws.monoid(B.MonoidAll, x.boolean),
  ].map((run) => thrownBy(run).code)
  expect(codes).toEqual(['EMPTY', 'LIMIT', 'INVALID'])
})

test('an Eq that answers with any falsy value has said no', () => {
  expect(thrownBy(() => laws.eq({ equals() {} }, small)).message).toContain('Eq reflexivity is broken')
  const inNumbers = { equals: (a, b) => Number(a === b) }
  expect(thrownBy(() => laws.semigroup({ concat: (a, b) => a - b }, small, inNumbers)).message).toContain(
    'Semigroup associativity is broken',
  )
  expect(laws.semigroup(N.SemigroupSum, small, inNumbers).checked).toBe(3 ** 3)
})
