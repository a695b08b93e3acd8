import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { withScanLimit } from '../core/errors/limits.js'
import type { InputOf, Source, TypeOf } from '../core/exhaust.js'
import { withinLimits } from '../core/instance.js'
import { Provenance } from '../core/spaces/provenance.js'
import type { Space } from '../core/spaces/space.js'
import { pathOf } from '../core/values/path.js'
import { oneLine, quote } from '../core/values/show.js'
import { DEFAULT_DEPTH } from './derivation.js'
import { deriveWithGaps, instanceOf, isPlainlyEmpty, MAX_SEARCHED_FOR_ONE } from './exhaust.js'
import type { BoundaryOptions, WireOptions } from './options/options.js'
import { AT_EDGES, type OptionsFor, type Settings, settingsFrom } from './options/options.js'
import { nounFor } from './readers/source.js'
import type { Derived, Gap } from './results/derived.js'
import { TooShallow } from './results/derived.js'
import type { Selected } from './results/missing.js'
import { ANY_VALUE, withMissing } from './results/missing.js'
import type { Aspect, Node } from './shapes/shape.js'

/** What is tried where the options leave the depth open: the default, then what a deep type needs. */
const DEPTHS = [DEFAULT_DEPTH, 3, 4, 6, 8]

/**
 * `exhaust` that needs no options. Finite parts come whole, and every other part takes a few values at its edges.
 * @example
 * boundaries(t.refinement(t.Int, (n) => n >= 1 && n <= 99)).toArray() // [1, 2, 98, 99]
 */
export function boundaries<const S extends Source>(
  source: S,
  options: OptionsFor<TypeOf<S>, BoundaryOptions> = {},
): Selected<TypeOf<S>> {
  const { space, gaps } = atEdges(source, settingsFrom('boundaries', options, ['constants']), 'decoded')
  return withMissing('boundaries', space, gaps, instanceOf<TypeOf<S>>)
}

/**
 * `boundaries` of what a schema decodes: its wire forms, such as an absent key for a field with a default.
 * @example
 * validInputs(t.type({ note: t.union([t.undefined, t.null]) })).toArray() // [{}, { note: null }]
 */
export function validInputs<const S extends Source>(
  source: S,
  options: OptionsFor<TypeOf<S>, BoundaryOptions & WireOptions> = {},
): Selected<InputOf<S>> {
  const { space, gaps } = atEdges(source, settingsFrom('validInputs', options, ['constants', 'wire']), 'input')
  return withMissing('validInputs', space, gaps, instanceOf<InputOf<S>>)
}

interface AtEdges extends Pick<Derived, 'space' | 'gaps'> {
  readonly settings: Settings
}

/** The space of a source's edges, and the settings that gave it. */
export function atEdges(source: Source, given: Settings, aspect: Aspect): AtEdges {
  // Users store the usual edges, so others are taken only where there are none.
  const further = (): AtEdges | undefined =>
    unlessThrown(() => {
      const edges = atSomeDepth(source, { ...given, readsFullerShapes: true }, aspect)
      return isSoonFoundEmpty(edges.space) ? undefined : edges
    })
  let usual: AtEdges
  try {
    usual = atSomeDepth(source, given, aspect)
  } catch (error) {
    const edges = error instanceof ExhaustError && error.code === 'EMPTY' && further()
    if (edges) return edges
    throw error
  }
  if (!isSoonFoundEmpty(usual.space)) return usual
  const isProved = usual.space.provenance === Provenance.whole
  return further() ?? (isProved ? usual : { ...usual, gaps: [...usual.gaps, { steps: '', what: ANY_VALUE }] })
}

/** A part that runs the caller's code may take long to count, or throw, and nobody has asked for its values yet. */
const isSoonFoundEmpty = (space: Space): boolean =>
  space.size === 0n || Boolean(unlessThrown(() => withScanLimit(MAX_SEARCHED_FOR_ONE, () => isPlainlyEmpty(space))))

function atSomeDepth(source: Source, given: Settings, aspect: Aspect): AtEdges {
  const attempt = (defaults: Settings): AtEdges => {
    const settings = { ...given, ...defaults, mode: AT_EDGES, maxDepth: given.maxDepth ?? defaults.maxDepth }
    const { space, gaps } = deriveWithGaps(source, settings, aspect)
    if (space.size === 0n && (gaps.length > 0 || given.wire)) throw foundNoValue(source, gaps, settings)
    return { space: withinLimits(space), gaps, settings }
  }
  for (let position = 0; ; position++) {
    try {
      return attempt({ maxDepth: DEPTHS[position] })
    } catch (error) {
      if (!(error instanceof ExhaustError)) throw error
      const needsDepth = error instanceof TooShallow && given.maxDepth === undefined
      if (needsDepth && position + 1 < DEPTHS.length) continue
      // Many types that refer to each other outgrow even the defaults.
      const smaller =
        error.code === 'LIMIT' ? unlessThrown(() => attempt({ maxDepth: 1, defaultLength: 1 })) : undefined
      if (smaller) return smaller
      throw error
    }
  }
}

export function foundNoValue(source: Node, gaps: readonly Gap[], { wire }: Settings): ExhaustError {
  const paths = gaps.length > 0 ? [...new Set(gaps.map(({ steps }) => pathOf(steps)))] : ['']
  const problem = `No value was found for the ${nounFor(source)}${wire ? ` that arrives as ${wire}` : ''}${paths[0] ? `, at ${oneLine(paths[0])}` : ''}.`
  const advice = `Look for rules that contradict each other, or give it values with { paths: { ${quote(paths[0])}: [value, …] } }.`
  return new ExhaustError('EMPTY', `${problem} ${advice}`, paths)
}
