import { formatCount } from '../../core/errors/limits.js'
import { sameValue } from '../../core/values/equality.js'
import { absent, isLabel } from '../../core/values/markers.js'
import { keyStep, pathOf } from '../../core/values/path.js'
import { isPlainObject, read, sortOf } from '../../core/values/plain-data.js'
import { cut, MAX_SHOWN, show } from '../../core/values/show.js'

/** Results longer than this are shown at the place where they differ. */
const LONG = 120

/** How much of two strings is shown before the first letter in which they differ. */
const LEAD_IN = 20

/** Lines that show how the results of `f` and `g` differ. A label stands for a throw. */
export function describeDifference(first: unknown, second: unknown): string[] {
  const [f, g] = [first, second].map((result) => (isLabel(result) ? result.text : `gives ${show(result)}`))
  const alike =
    f === g
      ? [
          'They look alike, but functions and class instances are compared by identity. Return plain data, or pass { equals }.',
        ]
      : []
  const place = Math.max(f.length, g.length) > LONG && f !== g ? firstDifference(first, second) : undefined
  if (!place) return [`  f ${cut(f, MAX_SHOWN)}`, `  g ${cut(g, MAX_SHOWN)}`, ...alike]
  const [ours, theirs] = place.parts.map((part) => cut(show(part), LONG))
  return [`The results first differ at ${place.where}:`, `  f has ${ours}`, `  g has ${theirs}`]
}

function firstDifference(first: unknown, second: unknown): { where: string; parts: unknown[] } | undefined {
  let [a, b, steps] = [first, second, '']
  const seen = new Set<unknown>()
  while (sortOf(a) === sortOf(b) && (Array.isArray(a) || isPlainObject(a)) && seen.size < seen.add(a).size) {
    const [left, right] = [Object(a), Object(b)]
    const at = (container: object, key: string): unknown =>
      Object.hasOwn(container, key) ? read(container, key) : absent
    const key = [...Object.keys(left), ...Object.keys(right)].find((key) => !sameValue(at(left, key), at(right, key)))
    if (key === undefined) break
    steps += Array.isArray(a) ? `[${key}]` : keyStep(key)
    ;[a, b] = [at(left, key), at(right, key)]
  }
  if (typeof a !== 'string' || typeof b !== 'string' || Math.max(a.length, b.length) <= LONG)
    return steps ? { where: pathOf(steps), parts: [a, b] } : undefined
  let letter = 0
  while (letter < a.length && a[letter] === b[letter]) letter++
  const from = Math.max(letter - LEAD_IN, 0)
  const where = `${steps ? `${pathOf(steps)}, ` : ''}character ${formatCount(letter)}`
  return { where, parts: [a, b].map((text) => (from > 0 ? '…' : '') + text.slice(from)) }
}
