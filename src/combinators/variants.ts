import type { Exhaust, SourceOf } from '../core/exhaust.js'
import { List } from '../core/spaces/list.js'
import { recordOf } from '../core/spaces/product.js'
import type { Space } from '../core/spaces/space.js'
import { sum } from '../core/spaces/sum.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'

// The same types as those of fp-ts, spelled out so that the main entry point compiles where fp-ts is not installed.
type Option<A> = { readonly _tag: 'None' } | { readonly _tag: 'Some'; readonly value: A }
type Either<E, A> = { readonly _tag: 'Left'; readonly left: E } | { readonly _tag: 'Right'; readonly right: A }
type These<E, A> = Either<E, A> | { readonly _tag: 'Both'; readonly left: E; readonly right: A }

/** One case of an fp-ts data type. */
function variant(tag: string, fields: Readonly<Record<string, Space>>): Space {
  return recordOf(Object.entries({ _tag: new List([tag]), ...fields }).map(([key, space]) => ({ key, space })))
}

/**
 * fp-ts Options: `none`, then `some` of each value.
 * @example
 * option(boolean).at(1) // { _tag: 'Some', value: false }
 */
export function option<const A>(source: SourceOf<A>): Exhaust<Option<A>> {
  return instanceOf(sum([variant('None', {}), variant('Some', { value: spaceOf('option(source)', source) })]))
}

/**
 * fp-ts Eithers: the lefts, then the rights.
 * @example
 * either(literal('oops'), boolean).at(0) // { _tag: 'Left', left: 'oops' }
 */
export function either<const E, const A>(lefts: SourceOf<E>, rights: SourceOf<A>): Exhaust<Either<E, A>> {
  const [left, right] = [spaceOf('The left of either', lefts), spaceOf('The right of either', rights)]
  return instanceOf(sum([variant('Left', { left }), variant('Right', { right })]))
}

/**
 * fp-ts These: the lefts, the rights, then both.
 * @example
 * these(boolean, boolean).count() // 8n
 */
export function these<const E, const A>(lefts: SourceOf<E>, rights: SourceOf<A>): Exhaust<These<E, A>> {
  const [left, right] = [spaceOf('The left of these', lefts), spaceOf('The right of these', rights)]
  return instanceOf(sum([variant('Left', { left }), variant('Right', { right }), variant('Both', { left, right })]))
}
