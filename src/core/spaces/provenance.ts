import { withoutRepeats } from '../values/value-map.js'

/** One reason why a space may not hold all the values of its type. */
export type Caveat =
  | { readonly kind: 'sampled' | 'overridden' | 'declared keys' }
  | { readonly kind: 'maxLength' | 'maxDepth' | 'maxSize' | 'maxSteps' | 'strength'; readonly limit: number }
  /** A few values at the edges of a leaf, and what led to them. */
  | { readonly kind: 'edges'; readonly foundBy: readonly string[] }
  /** A covering lacks so many combinations that might be possible. */
  | { readonly kind: 'undecided'; readonly count: number }

/** A copy of `space` with more caveats. */
export function withCaveats<S extends { readonly caveats: readonly Caveat[] }>(space: S, more: readonly Caveat[]): S {
  if (more.length === 0) return space
  const caveats = withoutRepeats([...space.caveats, ...more])
  return Object.assign(Object.create(Object.getPrototypeOf(space)), space, { caveats })
}
