import { hashText } from '../core/values/equality.js'
import { keyStep, pathOf } from '../core/values/path.js'
import { isPlainObject, keysOf, read } from '../core/values/plain-data.js'
import { cut, show, variantOf } from '../core/values/show.js'

const MAX_TITLE = 200

/** `role="guest", owner=true`. It depends on the value alone, as snapshots are filed under it. */
export function titleOf(value: unknown): string {
  const keys = isPlainObject(value) && !variantOf(value) ? keysOf(value) : []
  const names = keys.filter((key) => typeof key === 'string')
  if (names.length === 0 || names.length < keys.length) return shortened(show(value))
  return shortened(names.map((key) => `${pathOf(keyStep(key))}=${show(read(Object(value), key))}`).join(', '))
}

/** A hash of the whole stands in for the end of a long title. */
export function shortened(title: string): string {
  return title.length <= MAX_TITLE
    ? title
    : `${cut(title, MAX_TITLE - 10)} ${(hashText(title) >>> 0).toString(16).padStart(8, '0')}`
}

/** The titles, with ` #2`, ` #3`, … after those that came before. */
export function numbered(titles: readonly string[]): string[] {
  const taken = new Set(titles)
  const lastNumber = new Map<string, number>()
  return titles.map((title) => {
    let number = (lastNumber.get(title) ?? 0) + 1
    while (number > 1 && taken.has(`${title} #${number}`)) number++
    lastNumber.set(title, number)
    return number === 1 ? title : `${title} #${number}`
  })
}
