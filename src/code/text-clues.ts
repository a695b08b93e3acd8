import { ANY_NAME, type Constant } from '../derive/options/constants.js'
import type { Bindings, Subject } from './bindings.js'
import { at, isCall, keyOf, keysTo, type Syntax } from './syntax.js'

/** The built-in parsers, and the formats that they read. */
const FORMATS = new Map([
  ['URL', 'url'],
  ['URLSearchParams', 'query'],
  ['Date', 'date-time'],
  ['Date.parse', 'date-time'],
  ['JSON.parse', 'json'],
])

/** What a call shows of the form of a text: what it is split by, or what it is parsed as. */
export function textCluesAt(node: Syntax, bindings: Bindings): [Subject, Constant][] {
  if (!isCall(node)) return []
  const [callee, argument] = [at(node, 'callee'), at(node, 'arguments')]
  const format = FORMATS.get(keysTo(callee).join('.'))
  if (format) return bindings.namesOf(argument).map((name) => [{ name, clue: 'format' }, format])
  const separator = keyOf(callee) === 'split' ? bindings.valueOf(argument) : undefined
  if (separator === undefined) return []
  // The further names are those of texts that this one is only a piece of.
  const ownName = bindings.namesOf(at(callee, 'object')).slice(0, 1)
  return [ANY_NAME, ...ownName].map((name) => [{ name, clue: 'separator' }, separator])
}
