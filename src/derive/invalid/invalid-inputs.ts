import { ExhaustError, unlessThrown } from '../../core/errors/errors.js'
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
import { searchIn } from '../../pinned/search.js'
import { atEdges, foundNoValue } from '../boundaries.js'
import { withSuggestionsAsRules } from '../containers/mentions.js'
import { deriveWithGaps, instanceOf } from '../exhaust.js'
import type { Settings, WireOptions } from '../options/options.js'
import { type ExhaustOptions, ON_DEMAND, settingsFrom } from '../options/options.js'
import { warnOfGaps } from '../results/missing.js'
import type { Reader, Shape } from '../shapes/shape.js'
import { nodesIn } from '../shapes/shape.js'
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
  const given = settingsFrom('invalidInputs', options, ['wire'])
  return instanceOf(spaceOfMistakes(mistakesAtEdges(source, given) ?? mistakesOnDemand(source, given)))
}

/** Stored lists start from the edges of a schema. `undefined` if it is too large for those. */
function mistakesAtEdges(source: Source, given: Settings): Mistake[] | undefined {
  if (isWidelyRecursive(source, readerOfFullInputs(given))) return undefined
  try {
    // A part with no valid value to start from is refused here, with its path.
    const { settings, gaps } = atEdges(source, given, 'input')
    const mistakes = mistakesIn(source, settings)
    warnOfGaps('invalidInputs', gaps)
    return mistakes
  } catch (error) {
    if (error instanceof ExhaustError && error.code === 'LIMIT') return undefined
    throw error
  }
}

/** The most keys that one more level of a recursive type may add, and the most shapes that are looked through for one. */
const MOST_KEYS_UNFOLDED = 20_000
const MOST_SURVEYED = 20_000

/** An object of hundreds of keys that holds itself under a hundred of them has edges that take minutes to find. */
function isWidelyRecursive(source: Source, read: Reader): boolean {
  const shapes = new Set([read(source)])
  const uses = new Map<Shape, number>()
  let widest = 0
  for (const shape of shapes) {
    if (shapes.size > MOST_SURVEYED) break
    if (shape.kind === 'struct') widest = Math.max(widest, shape.properties.length)
    // A part that is refused is for the derivation to report, with its path.
    for (const part of unlessThrown(() => nodesIn(shape).map((node) => read(node))) ?? []) {
      if (part.kind === 'recursion') uses.set(part, (uses.get(part) ?? 0) + 1)
      shapes.add(part)
    }
  }
  return widest * Math.max(0, ...uses.values()) > MOST_KEYS_UNFOLDED
}

/** It needs no count of the whole, nor of any part. */
function mistakesOnDemand(source: Source, given: Settings): Mistake[] {
  const settings = { ...given, mode: ON_DEMAND }
  const { space } = deriveWithGaps(source, settings, 'input')
  if ([...searchIn(space, settings)].length === 0) throw foundNoValue(source, [], settings)
  return new MistakeFinder(source, settings).find()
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

/** `onMade` sees each value on its way out. */
export function spaceOfMistakes(found: readonly Mistake[], onMade?: (value: InvalidInput) => void): Space {
  const mistakes = [...found.filter(({ isLast }) => !isLast), ...found.filter(({ isLast }) => isLast)]
  const all = mistakes.map(({ input, steps, reason }): InvalidInput => ({ input, path: pathOf(steps), reason }))
  const labels = labelsFor(mistakes)
  const list = new List(all)
  const at = (position: number, view?: View): unknown => {
    if (view) return { ...labels[position] }
    const value = { ...all[position], input: copy(all[position].input) }
    onMade?.(value)
    return value
  }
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
