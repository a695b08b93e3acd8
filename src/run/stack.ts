import { read } from '../core/values/plain-data.js'

/** The lines of an error's stack that name a place. */
export const framesOf = (error: object): string[] => {
  const [stack, message] = [String(read(error, 'stack')), String(read(error, 'message'))]
  // A message may quote another stack.
  const start = stack.includes(message) ? stack.indexOf(message) + message.length : 0
  return stack.slice(start).match(/^\s+at .*$|^.*@.*:\d+:\d+$/gm) ?? []
}

/**
 * Where an error was thrown, and the caller's own line that led there: all assertions throw from one line of their
 * library. Where the stack is too short to show that line, the words of the message tell errors apart.
 */
export function placeOf(error: object): string[] {
  const places = framesOf(error).flatMap((frame) => frame.match(/[^\s(@]\S*:\d+:\d+(?=\)?$)/) ?? [])
  const own = places.find((place) => !/node_modules|^node:/.test(place))
  return [places[0] ?? '', own ?? wordsOf(String(read(error, 'message')))]
}

/** The first line of a message, without the values that it quotes. */
const wordsOf = (message: string): string =>
  message.split('\n')[0].replace(/[{[].*[}\]]|"[^"]*"|'[^']*'|[-+]?\d[\w.]*|\b(true|false|null|undefined)\b/g, '')

/** The frame that called `callee`. A case that fails without a throw has no other line of the user's to point to. */
export function callerOf(callee: CallableFunction): string[] {
  const site = {}
  Error.captureStackTrace?.(site, callee)
  return framesOf(site).slice(0, 1)
}

/** Adds a line to an error, and says whether it could. Reporters print the message or the stack, so both change. */
export function appendToMessage(error: object, line: string): boolean {
  const [message, stack] = [read(error, 'message'), read(error, 'stack')]
  if (typeof message !== 'string') return false
  const set = (key: string, value: string): boolean =>
    Reflect.defineProperty(error, key, { value, writable: true, configurable: true })
  const longer = `${message}\n${line}`
  if (message && typeof stack === 'string')
    set(
      'stack',
      stack.replace(message, () => longer),
    )
  return set('message', longer)
}
