// The one account of where values came from, which decides what a report may claim.
//
//   range(0, 9)                          whole      "exactly when"
//   boundaries(z.int())                  narrowed   the same rules, "among the values tried"
//   covering(flags('a', 'b', 'c'))       drawn      "Cause, going by reruns"
//   generate((g) => g.draw(covering…))   unknown    the counterexample, and no rule

import { counted } from '../errors/limits.js'
import { oneLine } from '../values/show.js'
import { withoutRepeats } from '../values/value-map.js'

/** From the strongest to the weakest. A space is as weak as its weakest part. */
export const Provenance = {
  /** Every value, with nothing sampled, bounded or guessed. */
  whole: 0,
  /** Every value of a space with sampled, bounded or guessed parts. */
  narrowed: 1,
  /** Some rows of a space that can be rerun. */
  drawn: 2,
  /** Anything else, and so any space that does not say. */
  unknown: 3,
} as const

/** One reason why a space may not hold all the values of its type. */
export type Caveat =
  | { readonly kind: 'sampled' | 'overridden' | 'declared keys' | 'narrowed' | 'hidden state' }
  | { readonly kind: 'random rows' | 'explored' | 'shard' | 'untraced' }
  | { readonly kind: 'maxLength' | 'maxDepth' | 'maxSize' | 'maxSteps' | 'strength'; readonly limit: number }
  /** A few values at the edges of a leaf, and what led to them. */
  | { readonly kind: 'edges'; readonly foundBy: readonly string[] }
  /** A schema takes more than its usual values, as one that coerces its input does. */
  | { readonly kind: 'partial'; readonly path: string }
  /** No value was found for a part that the schema allows. */
  | { readonly kind: 'missing'; readonly path: string; readonly what: string }
  /** A covering lacks so many combinations that might be possible. */
  | { readonly kind: 'undecided'; readonly count: number }

/** What a caveat makes of a space that was whole. */
export function provenanceUnder({ kind }: Caveat): number {
  if (kind === 'untraced') return Provenance.unknown
  return DRAWING.includes(kind) ? Provenance.drawn : Provenance.narrowed
}

const DRAWING: readonly Caveat['kind'][] = ['random rows', 'explored', 'shard', 'strength', 'undecided']

/** What a space says of where its values came from. */
export interface Account {
  readonly provenance: number
  readonly caveats: readonly Caveat[]
}

/** A copy of `space` with more caveats, and no stronger than they allow. */
export function withCaveats<S extends Account>(space: S, more: readonly Caveat[]): S {
  if (more.length === 0) return space
  const caveats = withoutRepeats([...space.caveats, ...more])
  const provenance = Math.max(space.provenance, ...caveats.map(provenanceUnder))
  return Object.assign(Object.create(Object.getPrototypeOf(space)), space, { caveats, provenance })
}

export function caveatText(caveat: Caveat): string {
  switch (caveat.kind) {
    case 'sampled':
    case 'overridden':
    case 'explored':
      return caveat.kind
    case 'random rows':
      return 'sampled'
    case 'shard':
      return 'a shard'
    case 'untraced':
      return 'made from only some values'
    case 'narrowed':
      return 'made from sampled or bounded parts'
    case 'hidden state':
      return 'may hold state that the search could not see'
    case 'declared keys':
      return 'bounded to its declared keys'
    case 'maxLength':
    case 'maxDepth':
    case 'maxSize':
    case 'maxSteps':
      return `bounded by ${caveat.kind} ${caveat.limit}`
    case 'missing':
      return `missing at ${oneLine(caveat.path) || '(root)'}: ${caveat.what}`
    case 'partial':
      return `only the usual values at ${oneLine(caveat.path) || '(root)'}`
    case 'undecided':
      return `${counted(caveat.count, 'combination')} undecided`
    case 'edges':
      return `edges by ${caveat.foundBy.join(' and ')}`
    case 'strength':
      return `covering at strength ${caveat.limit}`
  }
}
