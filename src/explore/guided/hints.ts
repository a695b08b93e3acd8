// What the code wanted, going by the values that met in it:
//
//   kind === 'refund'    with kind 'a'      put 'refund' where the input has 'a'
//   options.retry        with no such key   give that key to the object of the input that has the same other keys

import { unlessThrown } from '../../core/errors/errors.js'
import { isObject } from '../../core/values/plain-data.js'
import { append } from '../../core/values/value-map.js'
import type { Meeting } from './recorder.js'

export type Scalar = string | number | bigint

export type Hint =
  /** The code saw one value, and would have gone another way with one of some others. */
  | { readonly kind: 'replace'; readonly seen: Scalar; readonly wanted: readonly Scalar[] }
  /** It looked for a piece, or a match, in a text. */
  | { readonly kind: 'insert'; readonly text: string; readonly piece: string | RegExp }
  /** It looked for an element in vain, in a list or a Set of so many. */
  | { readonly kind: 'element'; readonly element: Scalar; readonly size: number }
  /** It looked for a key in vain, in an object with some others. */
  | { readonly kind: 'key'; readonly key: string; readonly others: readonly string[] }

const MOST_WANTED = 200

export const isScalar = (value: unknown): value is Scalar =>
  typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value)

/** Looking into a proxy would run the caller's code. Where the runtime cannot tell, no object is looked into. */
const isProxy: (value: object) => boolean =
  globalThis.process?.getBuiltinModule?.('node:util').types.isProxy ?? (() => true)

/** The hints of a run, in one list for each place in the code. */
export function hintsFrom(meetings: readonly Meeting[]): Hint[][] {
  const bySite = new Map<unknown, Hint[]>()
  for (const meeting of meetings)
    for (const hint of unlessThrown(() => hintsOf(meeting)) ?? []) append(bySite, meeting.site, hint)
  return [...bySite.values()]
}

function hintsOf({ kind, first, second }: Meeting): Hint[] {
  if (kind === 'compare') return [...replacing(first, second), ...replacing(second, first)]
  const [text, piece] = typeof first === 'string' ? [first, second] : [second, first]
  const isPattern = isObject(piece) && !isProxy(piece) && Object.getPrototypeOf(piece) === RegExp.prototype
  if (typeof text === 'string' && (typeof piece === 'string' || isPattern))
    return kind === 'find'
      ? [{ kind: 'insert', text, piece: typeof piece === 'string' ? piece : patternLike(Object(piece)) }]
      : []
  if (!isObject(first) || isProxy(first) || !isScalar(second)) return []
  const isCollection = Array.isArray(first) || first instanceof Set
  const entries = entriesOf(first)
  const others = entries.filter((key) => typeof key === 'string')
  const key = String(second)
  const lacked: Hint = isCollection
    ? { kind: 'element', element: second, size: entries.length }
    : { kind: 'key', key, others }
  const inVain = (isCollection ? kind === 'read' || entries.includes(second) : others.includes(key)) ? [] : [lacked]
  return kind === 'find' && entries.length > 0
    ? [...inVain, { kind: 'replace', seen: second, wanted: entries }]
    : inVain
}

const patterns = new Map<string, RegExp>()

/** Code may make a new pattern at each call, and what is worked out for a pattern is kept with the object. */
function patternLike({ source, flags }: RegExp): RegExp {
  if (patterns.size === MOST_WANTED) patterns.clear()
  const pattern = patterns.get(`${flags}/${source}`) ?? new RegExp(source, flags)
  patterns.set(`${flags}/${source}`, pattern)
  return pattern
}

/** A text that is compared with nothing at all was wanted past the end of another. */
function replacing(seen: unknown, wanted: unknown): Hint[] {
  if (!isScalar(wanted)) return []
  return isScalar(seen)
    ? [{ kind: 'replace', seen, wanted: [wanted] }]
    : typeof wanted === 'string'
      ? [{ kind: 'replace', seen: '', wanted: [wanted] }]
      : []
}

/** The elements or keys of a table, read without running a getter or an iterator of the caller's. */
function entriesOf(table: object): Scalar[] {
  const dataAt = (_: unknown, index: number): unknown => Object.getOwnPropertyDescriptor(table, index)?.value
  const all: unknown[] = Array.isArray(table)
    ? Array.from({ length: Math.min(table.length, MOST_WANTED) }, dataAt)
    : table instanceof Map
      ? [...Map.prototype.keys.call(table)]
      : table instanceof Set
        ? [...Set.prototype.keys.call(table)]
        : ArrayBuffer.isView(table)
          ? []
          : Object.keys(table)
  return all.slice(0, MOST_WANTED).filter(isScalar)
}
