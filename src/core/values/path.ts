import { absent } from './markers.js'
import { isPlainObject, read } from './plain-data.js'
import { quote } from './show.js'

/** The step to a key: `.name`, or `["a.b"]` where a bare key could be misread. */
export function keyStep(key: string): string {
  return /^$|^\s|\s$|[.[\]"=,\\\p{C}\p{Zl}\p{Zp}]/u.test(key) ? `[${quote(key)}]` : `.${key}`
}

/** Joined steps as users write them: `.user.tags[0]` is `user.tags[0]`, and the root is `''`. */
export function pathOf(steps: string): string {
  return steps.startsWith('.') ? steps.slice(1) : steps
}

/** A path for display, where the root needs a name. */
export function pathName(steps: string): string {
  return pathOf(steps) || 'value'
}

const STEP = /\.([^.[]+)|\[("(?:[^"\\]|\\.)*"|\d+)]/g

/** What stands at the end of joined steps, or `absent`. `hasParts` says whether a value on the way may be entered. */
export function valueAtSteps(root: unknown, steps: string, hasParts = (_: unknown): boolean => true): unknown {
  let value = root
  for (const [, bare, bracketed] of steps.matchAll(STEP)) {
    const key = bare ?? JSON.parse(bracketed)
    const isOtherKey = isPlainObject(value) ? typeof key === 'number' : Array.isArray(value) && typeof key === 'string'
    const isThere = hasParts(value) && !isOtherKey && Object.hasOwn(Object(value), key)
    value = isThere ? read(Object(value), key) : absent
  }
  return value
}

/** Whether the path `inner` is `outer` or lies below it. */
export const isWithin = (inner: string, outer: string): boolean =>
  outer === '' || (inner.startsWith(outer) && /^([.[]|$)/.test(inner.slice(outer.length)))
