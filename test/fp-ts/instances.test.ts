import * as x from 'exhaust-ts'
import * as X from 'exhaust-ts/fp-ts'
import { sequenceS, sequenceT } from 'fp-ts/lib/Apply.js'
import { pipe } from 'fp-ts/lib/function.js'
import { Monoid } from 'fp-ts/lib/string.js'
import * as Th from 'fp-ts/lib/These.js'
import { describe, expect, test } from 'vitest'
import { cartesian, expectLawful, refusal } from '../support/laws.js'

const { Functor, Apply, Applicative, Monad, Alt, Foldable } = X
const lists = x.union(x.arrayOf(x.boolean, { max: 1 }), x.permutations([false, true]))
const instances = lists.map(x.values)
const functions = x.functionOf(x.boolean, x.boolean)
const functionInstances = x.arrayOf(functions, { max: 2 }).map(x.values)
const arrows = x.functionOf(x.boolean, instances)

/** Both sides give the same values in the same order, for every choice of the variables. */
const law = (name, variables, left, right) =>
  test(name, () => {
    expect(
      x.checkEquivalent(
        variables,
        (v) => [...left(v)],
        (v) => [...right(v)],
      ).checked,
    ).toBeGreaterThan(1)
  })

describe('laws', () => {
  const compose = (f) => (g) => (a) => f(g(a))
  law(
    'Functor identity',
    { a: instances },
    ({ a }) => Functor.map(a, (v) => v),
    ({ a }) => a,
  )
  law(
    'Functor composition',
    { a: instances, f: functions, g: functions },
    ({ a, f, g }) => Functor.map(a, compose(f)(g)),
    ({ a, f, g }) => Functor.map(Functor.map(a, g), f),
  )
  law(
    'Apply composition',
    { a: instances, fs: functionInstances, gs: functionInstances },
    ({ a, fs, gs }) => Apply.ap(Apply.ap(Apply.map(fs, compose), gs), a),
    ({ a, fs, gs }) => Apply.ap(fs, Apply.ap(gs, a)),
  )
  law(
    'Applicative identity',
    { a: instances },
    ({ a }) =>
      Applicative.ap(
        Applicative.of((v) => v),
        a,
      ),
    ({ a }) => a,
  )
  law(
    'Applicative homomorphism',
    { f: functions, v: x.boolean },
    ({ f, v }) => Applicative.ap(X.of(f), X.of(v)),
    ({ f, v }) => X.of(f(v)),
  )
  law(
    'Applicative interchange',
    { fs: functionInstances, v: x.boolean },
    ({ fs, v }) => Applicative.ap(fs, X.of(v)),
    ({ fs, v }) =>
      Applicative.ap(
        X.of((f) => f(v)),
        fs,
      ),
  )
  law(
    'Monad left identity',
    { k: arrows, v: x.boolean },
    ({ k, v }) => Monad.chain(Monad.of(v), k),
    ({ k, v }) => k(v),
  )
  law(
    'Monad right identity',
    { a: instances },
    ({ a }) => Monad.chain(a, Monad.of),
    ({ a }) => a,
  )
  law(
    'Monad associativity',
    { a: instances, k: arrows, l: arrows },
    ({ a, k, l }) => Monad.chain(Monad.chain(a, k), l),
    ({ a, k, l }) => Monad.chain(a, (v) => Monad.chain(k(v), l)),
  )
  law(
    'ap agrees with chain',
    { a: instances, fs: functionInstances },
    ({ a, fs }) => Monad.ap(fs, a),
    ({ a, fs }) => Monad.chain(fs, (f) => Monad.map(a, f)),
  )
  law(
    'Alt associativity',
    { a: instances, b: instances, c: instances },
    ({ a, b, c }) =>
      Alt.alt(
        Alt.alt(a, () => b),
        () => c,
      ),
    ({ a, b, c }) => Alt.alt(a, () => Alt.alt(b, () => c)),
  )

  const distributivity = [
    ({ a, b, f }) =>
      Alt.map(
        Alt.alt(a, () => b),
        f,
      ),
    ({ a, b, f }) => Alt.alt(Alt.map(a, f), () => Alt.map(b, f)),
  ]
  law(
    'Alt distributivity, for a one-to-one function',
    { a: instances, b: instances, f: functions.filter((f) => f(true) !== f(false)) },
    ...distributivity,
  )
  law(
    'Alt distributivity, up to repeats',
    { a: instances, b: instances, f: functions },
    ...distributivity.map((side) => (v) => side(v).distinct()),
  )
  test('Alt distributivity bends for a function that merges values', () => {
    expect(distributivity.map((side) => [...side({ a: X.of(1), b: X.of(2), f: () => 0 })])).toEqual([[0, 0], [0]])
  })
})

test('sequenceS and sequenceT keep an arithmetic count', () => {
  expectLawful(
    () => sequenceS(Apply)({ a: x.boolean, b: x.bitset(1) }),
    cartesian([
      [false, true],
      [[false], [true]],
    ]).map(([a, b]) => ({ a, b })),
  )
  const triples = sequenceT(Apply)(x.uint32, x.uint32, x.uint32)
  expect([triples.count({ limit: 0 }), triples.at(2n ** 64n + 5n)]).toEqual([2n ** 96n, [1, 0, 5]])
})

test('pipeable functions, Do and bind', () => {
  const piped = () =>
    pipe(
      X.of((n) => n * 2),
      X.ap(x.range(1, 3)),
      X.filter((n) => n > 2),
      X.flatMap((n) => x.literal(n, -n)),
      X.map(String),
      X.alt(() => x.literal('4', 'x')),
    )
  expectLawful(piped, ['4', '-4', '6', '-6', 'x'])
  const bound = () =>
    pipe(
      X.Do,
      X.bind('bits', () => x.arrayOf(x.unit, { max: 1 })),
      X.bind('k', ({ bits }) => x.range(0, bits.length)),
    )
  expectLawful(bound, [
    { bits: [], k: 0 },
    { bits: [undefined], k: 0 },
    { bits: [undefined], k: 1 },
  ])
})

test('Foldable', () => {
  const letters = x.literal('a', 'b', 'c')
  expect([
    Foldable.reduce(letters, '<', (text, v) => text + v),
    Foldable.reduceRight(letters, '>', (v, text) => v + text),
    Foldable.foldMap(Monoid)(letters, (v) => v + v),
  ]).toEqual(['<abc', 'abc>', 'aabbcc'])
})

test('Eq, Ord and Bounded follow the order of an instance', () => {
  const model = [Th.left('e'), Th.right(false), Th.right(true), Th.both('e', false), Th.both('e', true)]
  const these = () => X.these(x.literal('e'), x.boolean)
  expectLawful(these, model)
  const [eq, bounded] = [X.getEq(these()), X.getBounded(these())]
  for (const [i, j] of x.tuple(x.range(0, 4), x.range(0, 4))) {
    expect([X.getOrd(these()).compare(model[i], model[j]), eq.equals(model[i], { ...model[j] })]).toEqual([
      Math.sign(i - j),
      i === j,
    ])
  }
  expect([bounded.bottom, bounded.top]).toEqual([model[0], model[4]])
  expect([refusal(() => bounded.compare(1, 1)).code, refusal(() => X.getBounded(x.never)).code]).toEqual([
    'OUT_OF_RANGE',
    'EMPTY',
  ])
})
