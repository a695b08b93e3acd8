import { counted, formatCount } from '../../core/errors/limits.js'
import type { Exhaust } from '../../core/exhaust.js'
import type { Caveat } from '../../core/spaces/provenance.js'
import { withCaveats } from '../../core/spaces/provenance.js'
import type { Space } from '../../core/spaces/space.js'
import { identityOf } from '../../core/values/equality.js'
import { pathOf } from '../../core/values/path.js'
import { briefName, oneLine, quote } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import type { Shape } from '../shapes/shape.js'
import type { Gap } from './derived.js'

/**
 * A union member, branch or optional key that a schema allows, and for which no value was found.
 * @example
 * const gaps: readonly Missing[] = boundaries(z.string().refine(() => false).nullable()).missing
 */
export interface Missing {
  /** Where it belongs. The root is `''`. */
  readonly path: string
  readonly what: string
}

/**
 * Values that were chosen for a schema, and the parts of it that they leave out.
 * @example
 * const ages: Selected<number> = boundaries(z.int().min(0))
 */
export interface Selected<T> extends Exhaust<T> {
  readonly missing: readonly Missing[]
}

export const OPTIONAL_KEY = 'the optional key'
export const UNREAD_KEY = 'the optional key, deep inside a transform. Override the whole transform'
export const ELEMENT = 'an element'
export const ANY_VALUE = 'a value that passes its rules'

export const memberText = ({ name }: Shape, position: number): string =>
  `member ${position + 1} of the union, ${briefName(name)}`

export const memberKey = (member: Shape, steps: string): string => `${identityOf(member)} ${steps}`

const GAPS_NAMED = 5

/** The instance of a space, with what it leaves out. If that is anything, it warns. */
export function withMissing<T>(
  call: string,
  space: Space,
  gaps: readonly Gap[],
  wrap: (space: Space) => Exhaust<T>,
): Selected<T> {
  const missing = warnOfGaps(call, gaps)
  const caveats = missing.map((each): Caveat => ({ kind: 'missing', ...each }))
  return Object.assign(wrap(withCaveats(space, caveats)), { missing })
}

export function warnOfGaps(call: string, gaps: readonly Gap[]): Missing[] {
  const missing = partsOf(gaps)
  if (missing.length > 0) console.warn(warningOf(call, missing))
  return missing
}

/** These parts are not `missing`, as they may well have values. More rows would tell. */
export function warnOfUnreached(call: string, rows: bigint, gaps: readonly Gap[]): void {
  const parts = partsOf(gaps)
  // Whoever asks for one row wants an example, and no search.
  if (parts.length === 0 || rows === 1n) return
  const problem = `${call} used up its ${counted(rows, 'row')} before it drew ${counted(parts.length, 'part')} of the schema:`
  console.warn(
    [`exhaust-ts: ${problem}`, ...linesOf(parts), 'Raise rows, or explore those parts on their own.'].join('\n'),
  )
}

const partsOf = (gaps: readonly Gap[]): Missing[] =>
  withoutRepeats(gaps.map(({ steps, what }): Missing => ({ path: pathOf(steps), what })))

function linesOf(parts: readonly Missing[]): string[] {
  const lines = parts.slice(0, GAPS_NAMED).map(({ path, what }) => `  ${oneLine(path) || '(root)'}: ${what}`)
  return parts.length > GAPS_NAMED ? [...lines, `  … and ${formatCount(parts.length - GAPS_NAMED)} more`] : lines
}

function warningOf(call: string, missing: readonly Missing[]): string {
  // No path leads to a key that was not read.
  const settable = missing.find(({ what }) => what !== UNREAD_KEY)
  const advice = settable
    ? `Give it values with { paths: { ${quote(settable.path)}: [value, …] } }, or with overrides or samples.`
    : 'Give the transform values with { overrides: [[schema, source]] }.'
  return [
    `exhaust-ts: ${call} found no value for ${counted(missing.length, 'part')} of the schema, which no test will see:`,
    ...linesOf(missing),
    advice,
  ].join('\n')
}
