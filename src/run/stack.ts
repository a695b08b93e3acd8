import { classNameOf, read } from '../core/values/plain-data.js'

/** The lines of an error's stack that name a place. */
export const framesOf = (error: object): string[] => {
  const [stack, message] = [String(read(error, 'stack')), String(read(error, 'message'))]
  // A message may quote another stack.
  const start = stack.includes(message) ? stack.indexOf(message) + message.length : 0
  return stack.slice(start).match(/^\s+at .*$|^.*@.*:\d+:\d+$/gm) ?? []
}

/** Where an error was thrown, and the caller's own line that led there: all assertions throw from one line of their library. */
export function placeOf(error: object): string[] {
  const places = framesOf(error).flatMap((frame) => frame.match(/[^\s(@]\S*:\d+:\d+(?=\)?$)/) ?? [])
  return [places[0], places.find((place) => !/node_modules|^node:/.test(place))].filter((place) => place !== undefined)
}

/** The frame that called `callee`. A case that fails without a throw has no other line of the user's to point to. */
export function callerOf(callee: CallableFunction): string[] {
  const site = {}
  Error.captureStackTrace?.(site, callee)
  return framesOf(site).slice(0, 1)
}

/**
 * A quick stand-in for `placeOf`. Writing out a stack costs far more than throwing it, above all with source maps, so
 * an error from a place in `known` is left with a stack of one line. `undefined` where the stack was written already.
 */
export function fingerprintOf(error: object, known: ReadonlyMap<string, unknown>): string | undefined {
  const { prepareStackTrace } = Error
  let fingerprint: string | undefined
  Error.prepareStackTrace = (subject, sites) => {
    fingerprint =
      classNameOf(error) +
      sites.map((site) => `${site.getFileName()}:${site.getLineNumber()}:${site.getColumnNumber()}`).join()
    if (known.has(fingerprint)) return String(subject)
    return prepareStackTrace?.(subject, sites) ?? [subject, ...sites].join('\n    at ')
  }
  read(error, 'stack')
  Reflect.set(Error, 'prepareStackTrace', prepareStackTrace)
  return fingerprint
}
