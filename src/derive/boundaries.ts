import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import type { Exhaust, InputOf, Source, TypeOf } from '../core/exhaust.js'
import { withinLimits } from '../core/instance.js'
import type { Space } from '../core/spaces/space.js'
import { TOO_SHALLOW } from './derivation.js'
import { derive, instanceOf } from './exhaust.js'
import { type OptionsFor, type Settings, settingsFrom } from './options/options.js'
import type { Aspect } from './shapes/shape.js'

/** What is tried where the options leave the depth open: the default, then what a deep type needs. */
const DEPTHS = [2, 3, 4, 6, 8]

/**
 * `exhaust` that needs no options. Finite parts come whole, and every other part takes a few values at its edges.
 * @example
 * boundaries(t.refinement(t.Int, (n) => n >= 1 && n <= 99)).toArray() // [1, 2, 98, 99]
 */
export function boundaries<const S extends Source>(source: S, options: OptionsFor<TypeOf<S>> = {}): Exhaust<TypeOf<S>> {
  return instanceOf(atEdges(source, settingsFrom('boundaries', options), 'decoded').space)
}

/**
 * `boundaries` of what a schema decodes: its wire forms, such as an absent key for a field with a default.
 * @example
 * validInputs(t.type({ note: t.union([t.undefined, t.null]) })).toArray() // [{}, { note: null }]
 */
export function validInputs<const S extends Source>(
  source: S,
  options: OptionsFor<TypeOf<S>> = {},
): Exhaust<InputOf<S>> {
  return instanceOf(atEdges(source, settingsFrom('validInputs', options), 'input').space)
}

/** The space of a source's edges, and the settings that gave it. */
export function atEdges(source: Source, given: Settings, aspect: Aspect): { space: Space; settings: Settings } {
  const attempt = (defaults: Settings): { space: Space; settings: Settings } => {
    const settings = { ...given, ...defaults, atEdges: true, maxDepth: given.maxDepth ?? defaults.maxDepth }
    return { space: withinLimits(derive(source, settings, aspect)), settings }
  }
  for (let position = 0; ; position++) {
    try {
      return attempt({ maxDepth: DEPTHS[position] })
    } catch (error) {
      if (!(error instanceof ExhaustError)) throw error
      const needsDepth = error.code === 'EMPTY' && error.message.includes(TOO_SHALLOW) && given.maxDepth === undefined
      if (needsDepth && position + 1 < DEPTHS.length) continue
      // Many types that refer to each other outgrow even the defaults.
      const smaller =
        error.code === 'LIMIT' ? unlessThrown(() => attempt({ maxDepth: 1, defaultLength: 1 })) : undefined
      if (smaller) return smaller
      throw error
    }
  }
}
