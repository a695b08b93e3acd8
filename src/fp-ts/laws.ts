import type { HKT, Kind, Kind2, URIS, URIS2 } from 'fp-ts/HKT.js'
import type { Applicative, Applicative1, Applicative2, Applicative2C } from 'fp-ts/lib/Applicative.js'
import type { Eq } from 'fp-ts/lib/Eq.js'
import type { Functor, Functor1, Functor2, Functor2C } from 'fp-ts/lib/Functor.js'
import type { Monad, Monad1, Monad2, Monad2C } from 'fp-ts/lib/Monad.js'
import type { Monoid } from 'fp-ts/lib/Monoid.js'
import type { Ord } from 'fp-ts/lib/Ord.js'
import type { Semigroup } from 'fp-ts/lib/Semigroup.js'
import { functionOf } from '../combinators/function-of.js'
import { record } from '../combinators/record.js'
import { requireFunction } from '../core/errors/arguments.js'
import { ExhaustError } from '../core/errors/errors.js'
import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'
import { boolean } from '../instances/finite.js'
import { check } from '../run/check.js'
import { CheckError } from '../run/check-error.js'
import type { CheckResult } from '../run/plan.js'

interface Law {
  readonly name: string
  /** As it is written in the report, over the names of its variables. */
  readonly formula: string
  run(): CheckResult
}

const law = <V>(name: string, formula: string, variables: Exhaust<V>, holds: (variables: V) => boolean): Law => ({
  name,
  formula,
  // A property passes on `undefined` or 0, which an Eq may give for values that differ.
  run: () => check<Exhaust<V>, boolean>(variables, (values) => Boolean(holds(values))),
})

/** Throws for the first law that is broken, and names the others. */
function checkAll(all: readonly Law[]): CheckResult {
  let checked = 0
  const broken: (Law & { error: CheckError })[] = []
  for (const each of all) {
    try {
      checked += each.run().checked
    } catch (error) {
      if (error instanceof CheckError) broken.push({ ...each, error })
      else if (error instanceof ExhaustError && error.code === 'LIMIT')
        throw new ExhaustError('LIMIT', `${each.name}: ${error.message.split('. ')[0]}. Give a smaller source.`)
      else throw error
    }
  }
  const [first, ...others] = broken
  if (!first) return { checked }
  const also = others.length > 0 ? `\nAlso broken: ${others.map(({ name }) => name).join(', ')}.` : ''
  throw new CheckError(`${first.name} is broken: ${first.formula}${also}\n${first.error.message}`, first.error)
}

const valuesOf = <A>(source: SourceOf<A>): Exhaust<A> => instanceOf(spaceOf('The source of a law', source))
const singles = <A>(a: Exhaust<A>) => record({ a })
const pairs = <A>(a: Exhaust<A>) => record({ a, b: a })
const triples = <A>(a: Exhaust<A>) => record({ a, b: a, c: a })

const eqLaws = <A>(E: Eq<A>, all: Exhaust<A>): Law[] => [
  law('Eq reflexivity', 'equals(a, a)', singles(all), ({ a }) => E.equals(a, a)),
  law('Eq symmetry', 'equals(a, b) = equals(b, a)', pairs(all), ({ a, b }) => E.equals(a, b) === E.equals(b, a)),
  law(
    'Eq transitivity',
    'equals(a, b) and equals(b, c) imply equals(a, c)',
    triples(all),
    ({ a, b, c }) => !(E.equals(a, b) && E.equals(b, c)) || E.equals(a, c),
  ),
]

function ordLaws<A>(O: Ord<A>, all: Exhaust<A>): Law[] {
  const atMost = (a: A, b: A): boolean => O.compare(a, b) <= 0
  return [
    law('Ord reflexivity', 'compare(a, a) = 0', singles(all), ({ a }) => O.compare(a, a) === 0),
    law(
      'Ord antisymmetry',
      'compare(a, b) = -compare(b, a)',
      pairs(all),
      ({ a, b }) => Math.sign(O.compare(a, b)) === -Math.sign(O.compare(b, a)),
    ),
    law(
      'Ord transitivity',
      'a <= b and b <= c imply a <= c',
      triples(all),
      ({ a, b, c }) => !(atMost(a, b) && atMost(b, c)) || atMost(a, c),
    ),
    law(
      'Ord compatibility',
      'equals(a, b) = (compare(a, b) = 0)',
      pairs(all),
      ({ a, b }) => O.equals(a, b) === (O.compare(a, b) === 0),
    ),
  ]
}

const semigroupLaws = <A>(S: Semigroup<A>, all: Exhaust<A>, E: Eq<A>): Law[] => [
  law('Semigroup associativity', 'concat(concat(a, b), c) = concat(a, concat(b, c))', triples(all), ({ a, b, c }) =>
    E.equals(S.concat(S.concat(a, b), c), S.concat(a, S.concat(b, c))),
  ),
]

const monoidLaws = <A>(M: Monoid<A>, all: Exhaust<A>, E: Eq<A>): Law[] => [
  law('Monoid left identity', 'concat(empty, a) = a', singles(all), ({ a }) => E.equals(M.concat(M.empty, a), a)),
  law('Monoid right identity', 'concat(a, empty) = a', singles(all), ({ a }) => E.equals(M.concat(a, M.empty), a)),
  ...semigroupLaws(M, all, E),
]

type Endo = (a: boolean) => boolean

/** What the laws of a type constructor range over. `A` is `boolean`, which has four functions. */
interface Lifted<F> {
  lift<A>(source: Exhaust<A>): Exhaust<HKT<F, A>>
  equals(left: HKT<F, boolean>, right: HKT<F, boolean>): boolean
}

function functorLaws<F>(F: Functor<F>, { lift, equals }: Lifted<F>): Law[] {
  const [fa, f] = [lift(boolean), functionOf(boolean, boolean)]
  return [
    law('Functor identity', 'map(fa, identity) = fa', record({ fa }), ({ fa }) =>
      equals(
        F.map(fa, (a) => a),
        fa,
      ),
    ),
    law('Functor composition', 'map(map(fa, f), g) = map(fa, flow(f, g))', record({ fa, f, g: f }), ({ fa, f, g }) =>
      equals(
        F.map(F.map(fa, f), g),
        F.map(fa, (a) => g(f(a))),
      ),
    ),
  ]
}

function applicativeLaws<F>(F: Applicative<F>, lifted: Lifted<F>): Law[] {
  const { lift, equals } = lifted
  const [a, fa, f] = [boolean, lift(boolean), functionOf(boolean, boolean)]
  const ff = lift(f)
  const compose = (g: Endo) => (f: Endo) => (a: boolean) => g(f(a))
  return [
    law('Applicative identity', 'ap(of(identity), fa) = fa', record({ fa }), ({ fa }) =>
      equals(
        F.ap(
          F.of<Endo>((a) => a),
          fa,
        ),
        fa,
      ),
    ),
    law('Applicative homomorphism', 'ap(of(f), of(a)) = of(f(a))', record({ f, a }), ({ f, a }) =>
      equals(F.ap(F.of(f), F.of(a)), F.of(f(a))),
    ),
    law('Applicative interchange', 'ap(ff, of(a)) = ap(of((f) => f(a)), ff)', record({ ff, a }), ({ ff, a }) =>
      equals(
        F.ap(ff, F.of(a)),
        F.ap(
          F.of((f: Endo) => f(a)),
          ff,
        ),
      ),
    ),
    law(
      'Applicative composition',
      'ap(ap(map(fg, compose), ff), fa) = ap(fg, ap(ff, fa))',
      record({ fg: ff, ff, fa }),
      ({ fg, ff, fa }) => equals(F.ap(F.ap(F.map(fg, compose), ff), fa), F.ap(fg, F.ap(ff, fa))),
    ),
    law('Applicative map', 'map(fa, f) = ap(of(f), fa)', record({ fa, f }), ({ fa, f }) =>
      equals(F.map(fa, f), F.ap(F.of(f), fa)),
    ),
    ...functorLaws(F, lifted),
  ]
}

/** That `ap` agrees with `chain` is no law in fp-ts, and is not true of its These. */
function monadLaws<F>(M: Monad<F>, lifted: Lifted<F>): Law[] {
  const { lift, equals } = lifted
  const [a, fa] = [boolean, lift(boolean)]
  const f = functionOf(boolean, fa)
  return [
    law('Monad left identity', 'chain(of(a), f) = f(a)', record({ a, f }), ({ a, f }) =>
      equals(M.chain(M.of(a), f), f(a)),
    ),
    law('Monad right identity', 'chain(fa, of) = fa', record({ fa }), ({ fa }) =>
      equals(
        M.chain(fa, (a) => M.of(a)),
        fa,
      ),
    ),
    law(
      'Monad associativity',
      'chain(chain(fa, f), g) = chain(fa, (a) => chain(f(a), g))',
      record({ fa, f, g: f }),
      ({ fa, f, g }) =>
        equals(
          M.chain(M.chain(fa, f), g),
          M.chain(fa, (a) => M.chain(f(a), g)),
        ),
    ),
    ...applicativeLaws(M, lifted),
  ]
}

interface Classes1<F extends URIS> {
  functor: Functor1<F>
  applicative: Applicative1<F>
  monad: Monad1<F>
}
interface Classes2<F extends URIS2, E> {
  functor: Functor2<F> | Functor2C<F, E>
  applicative: Applicative2<F> | Applicative2C<F, E>
  monad: Monad2<F> | Monad2C<F, E>
}
interface Classes<F> {
  functor: Functor<F>
  applicative: Applicative<F>
  monad: Monad<F>
}

/** Checks an instance for a type constructor. `lift` makes a source of `F<A>` from one of `A`, and `liftEq` its `Eq`. */
export interface ConstructorLaws<C extends keyof Classes<unknown>> {
  <F extends URIS2, E>(
    F: { readonly URI: F } & Classes2<F, E>[C],
    lift: <A>(source: Exhaust<A>) => SourceOf<Kind2<F, E, A>>,
    liftEq: (E: Eq<boolean>) => Eq<Kind2<F, E, boolean>>,
  ): CheckResult
  <F extends URIS>(
    F: { readonly URI: F } & Classes1<F>[C],
    lift: <A>(source: Exhaust<A>) => SourceOf<Kind<F, A>>,
    liftEq: (E: Eq<boolean>) => Eq<Kind<F, boolean>>,
  ): CheckResult
  <F>(
    F: { readonly URI: F } & Classes<F>[C],
    lift: <A>(source: Exhaust<A>) => SourceOf<HKT<F, A>>,
    liftEq: (E: Eq<boolean>) => Eq<HKT<F, boolean>>,
  ): CheckResult
}

function forConstructor<C extends keyof Classes<unknown>>(
  lawsOf: (F: Classes<unknown>[C], lifted: Lifted<unknown>) => Law[],
): ConstructorLaws<C>
function forConstructor<I>(lawsOf: (F: I, lifted: Lifted<unknown>) => Law[]): unknown {
  return (
    F: I,
    lift: <A>(source: Exhaust<A>) => SourceOf<HKT<unknown, A>>,
    liftEq: (E: Eq<boolean>) => Eq<HKT<unknown, boolean>>,
  ) => {
    requireFunction('The lift of a law', lift)
    requireFunction('The liftEq of a law', liftEq)
    const E = requireEq(liftEq({ equals: (a, b) => a === b }))
    return checkAll(
      lawsOf(F, { lift: (source) => valuesOf(lift(source)), equals: (left, right) => E.equals(left, right) }),
    )
  }
}

function requireEq<E extends Eq<never>>(E: E): E {
  requireFunction('The equals of the Eq of a law', E?.equals)
  return E
}

/**
 * Each checks the laws of an fp-ts instance, and of the classes that it extends, on every value and every function.
 * A `CheckError` names the law that is broken.
 * @example
 * laws.eq({ equals: (a, b) => a % 2 === b % 2 }, range(0, 3)) // { checked: 84 }
 */
export const laws = {
  eq: <A>(E: Eq<A>, source: SourceOf<A>): CheckResult => checkAll(eqLaws(requireEq(E), valuesOf(source))),
  ord: <A>(O: Ord<A>, source: SourceOf<A>): CheckResult => checkAll(ordLaws(requireEq(O), valuesOf(source))),
  semigroup: <A>(S: Semigroup<A>, source: SourceOf<A>, E: Eq<A>): CheckResult =>
    checkAll(semigroupLaws(S, valuesOf(source), requireEq(E))),
  monoid: <A>(M: Monoid<A>, source: SourceOf<A>, E: Eq<A>): CheckResult =>
    checkAll(monoidLaws(M, valuesOf(source), requireEq(E))),
  functor: forConstructor<'functor'>(functorLaws),
  applicative: forConstructor<'applicative'>(applicativeLaws),
  monad: forConstructor<'monad'>(monadLaws),
}
