import type { Exhaust, Source } from '../../core/exhaust.js'
import { Computed } from '../../core/spaces/computed.js'
import { List } from '../../core/spaces/list.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import type { Space, View } from '../../core/spaces/space.js'
import { absent, Label } from '../../core/values/markers.js'
import { pathOf } from '../../core/values/path.js'
import { copy } from '../../core/values/plain-data.js'
import { brief } from '../../core/values/show.js'
import { append } from '../../core/values/value-map.js'
import { atEdges } from '../boundaries.js'
import { withSuggestionsAsRules } from '../containers/mentions.js'
import { instanceOf } from '../exhaust.js'
import type { Settings, WireOptions } from '../options/options.js'
import { type ExhaustOptions, settingsFrom } from '../options/options.js'
import { warnOfGaps } from '../results/missing.js'
import type { Reader } from '../shapes/shape.js'
import { readerOfFullInputs } from './examples.js'
import { type Mistake, MistakeFinder } from './mistakes.js'

/**
 * An input that is wrong in one place.
 * @example
 * const tooOld: InvalidInput = { input: { age: 151 }, path: 'age', reason: 'above the maximum' }
 */
export interface InvalidInput {
  readonly input: unknown
  /** Where it is wrong. The root is `''`. */
  readonly path: string
  /** A short phrase, such as `missing`, `wrong type` or `above the maximum`. */
  readonly reason: string
}

/**
 * Each way in which an input can be wrong in exactly one place. The schema's own decoder rejects every one.
 * @example
 * invalidInputs(t.type({ on: t.boolean })).filter(({ reason }) => reason === 'missing').toArray() // [{ input: {}, path: 'on', reason: 'missing' }]
 */
export function invalidInputs(source: Source, options: ExhaustOptions & WireOptions = {}): Exhaust<InvalidInput> {
  // A part with no valid value to start from is refused here, with its path.
  const { settings, gaps } = atEdges(source, settingsFrom('invalidInputs', options, ['wire']), 'input')
  warnOfGaps('invalidInputs', gaps)
  return instanceOf(spaceOfMistakes(mistakesIn(source, settings)))
}

/** Users store indices, so the mistakes that start from a branch of a condition, or from beside one, come last. */
function mistakesIn(source: Source, settings: Settings): Mistake[] {
  const read = readerOfFullInputs(settings)
  let hasConditions = false
  const readUnbranched: Reader = (node, steps) => {
    const shape = read(node, steps)
    const unbranched = shape.unbranched === undefined ? withSuggestionsAsRules(shape) : read(shape.unbranched, steps)
    hasConditions ||= unbranched !== shape
    return unbranched
  }
  const first = new MistakeFinder(source, settings, undefined, readUnbranched).find()
  if (!hasConditions) return first
  const known = new List(first.map(({ input }) => input))
  const more = new MistakeFinder(source, settings).find().filter(({ input }) => !known.has(input))
  return [...first, ...more.map((mistake) => ({ ...mistake, isLate: true }))]
}

export function spaceOfMistakes(mistakes: readonly Mistake[]): Space {
  const all = mistakes.map(({ input, steps, reason }): InvalidInput => ({ input, path: pathOf(steps), reason }))
  const labels = labelsFor(mistakes)
  const list = new List(all)
  const at = (position: number, view?: View): unknown => (view ? { ...labels[position] } : copy(all[position]))
  const positionOf = (value: unknown): number | undefined => (list.has(value) ? Number(list.indexOf(value)) : undefined)
  const space = new Computed({ count: all.length, at, positionOf, sort: 'object' })
  // There is no end to the ways of being wrong.
  return withCaveats(space, [{ kind: 'edges', foundBy: ['declared bounds', 'probing'] }])
}

/** What titles and rules show. What was found there, and then a number, are added only to tell mistakes apart. */
function labelsFor(mistakes: readonly Mistake[]): object[] {
  const groups = new Map<string, Mistake[]>()
  const keyOf = ({ steps, reason }: Mistake): string => `${steps}\n${reason}`
  for (const mistake of mistakes) if (!mistake.isLate) append(groups, keyOf(mistake), mistake)
  const occurrences = new Map<string, number>()
  return mistakes.map((mistake) => {
    const label = { path: pathOf(mistake.steps), reason: mistake.reason }
    if (!mistake.isLate && groups.get(keyOf(mistake))?.length === 1) return label
    const found = brief(mistake.found)
    const variant = (occurrences.get(`${keyOf(mistake)}\n${found}`) ?? 0) + 1
    occurrences.set(`${keyOf(mistake)}\n${found}`, variant)
    return { ...label, ...(mistake.found !== absent && { found: new Label(found) }), ...(variant > 1 && { variant }) }
  })
}
