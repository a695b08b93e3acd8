// Zod runs its patterns itself. So a value first goes the way that Zod would take it, to see if a text in it would
// reach a pattern that takes years to refuse it.
//
//   { slug: Slow }                        the value is rejected in the end, so no wait is needed
//   { slug: z.union([Slow, z.string()]) } it may be accepted in the end. It is left out, with a warning

import { unlessThrown } from '../../../core/errors/errors.js'
import { memoize, oncePerSearch } from '../../../core/memo.js'
import { isMap, isObject, isSet } from '../../../core/values/plain-data.js'
import { brief, cut } from '../../../core/values/show.js'
import { matchOf } from '../../leaves/patterns.js'
import { isRefusedUnasked, isSlowToRefuse, mayBeSlow } from '../../leaves/slow-patterns.js'
import { checksOf } from './checks.js'
import { ignoreIfAsync, type Payload, schemasIn, type ZodCheck, type ZodSchema } from './schema.js'

/** A text on its way to a pattern that does not match it. */
interface Refusal {
  readonly pattern: RegExp
  readonly text: string
  /** Nothing further out can make up for it. */
  readonly isFinal: boolean
}

/** A larger schema is taken to have a slow pattern somewhere. */
const MOST_SEARCHED = 500

/** Short enough to ask any pattern about. */
const LETTERS_PROBED = 12

/** Those that may accept a value although a part rejects it. */
const FORGIVING = ['union', 'catch', 'success', 'record']

export const wouldStall = (schema: ZodSchema, input: unknown): boolean =>
  holdsSlowPattern(schema) && stopsAt(unlessThrown(() => refusalsIn(schema, input)))

/** Whether it counts as rejected only for want of time. */
export function isTooSlowToJudge(schema: ZodSchema, input: unknown): boolean {
  const refusals = unlessThrown(() => refusalsIn(schema, input)) ?? []
  return refusals.length > 0 && !refusals.some(({ isFinal }) => isFinal)
}

export const wouldStallChecks = (checks: readonly ZodCheck[], value: unknown): boolean =>
  stopsAt(unlessThrown(() => refusalsAmong(checks, value)))

function stopsAt(refusals: readonly Refusal[] = []): boolean {
  if (!refusals.some(({ isFinal }) => isFinal)) refusals.forEach(warnOnce)
  return refusals.length > 0
}

const warned = new WeakSet<RegExp>()

function warnOnce({ pattern, text }: Refusal): void {
  if (warned.has(pattern)) return
  warned.add(pattern)
  const problem = `The pattern ${cut(String(pattern), 80)} backtracks badly on ${brief(text)}.`
  const advice =
    'Values with such a text are left out, though the schema may allow them. Write it so that a text can match in only one way.'
  console.warn(`exhaust-ts: ${problem} ${advice}`)
}

/** The patterns of Zod's own formats are quick. A custom format is known by its function, though `hostname` has one too. */
const slowPatternOf = memoize(({ _zod: { def } }: ZodCheck): RegExp | undefined => {
  const { format, fn, pattern } = def
  const isUsers = format === 'regex' || (fn !== undefined && format !== 'hostname')
  if (!isUsers || !(pattern instanceof RegExp) || !mayBeSlow(pattern)) return undefined
  return typeof fn !== 'function' || answersAsPattern(fn, pattern) ? pattern : undefined
})

/** A custom format may have a pattern only to describe it, and a function that says otherwise. */
function answersAsPattern(fn: CallableFunction, pattern: RegExp): boolean {
  const match = unlessThrown(() => matchOf(pattern).slice(0, LETTERS_PROBED)) ?? ''
  const probes = ['', 'a', '1', match, match.padEnd(LETTERS_PROBED, 'a')].flatMap((text) => [
    text,
    `${text}!`,
    ` ${text}`,
  ])
  return probes.every((text) => unlessThrown(() => Reflect.apply(fn, undefined, [text])) === text.search(pattern) >= 0)
}

const knownQuick = new WeakSet<ZodSchema>()

const holdsSlowPattern = memoize((root: ZodSchema): boolean => {
  const found = new Set([root])
  for (const schema of found) {
    if (found.size > MOST_SEARCHED || checksOf(schema).some(slowPatternOf)) return true
    for (const part of unlessThrown(() => schemasIn(schema)) ?? []) if (!knownQuick.has(part)) found.add(part)
  }
  for (const schema of found) knownQuick.add(schema)
  return false
})

const remembered = oncePerSearch<Refusal[]>()

function refusalsIn(schema: ZodSchema, input: unknown): Refusal[] {
  if (!holdsSlowPattern(schema)) return []
  const { type } = schema._zod.def
  if (type === 'string') return refusalsAmong(checksOf(schema), input)
  return remembered(schema, input, () => {
    const parts = partsReached(schema, input)
    if (!FORGIVING.includes(type)) return parts.flatMap(([part, value]) => refusalsIn(part, value))
    for (const [part, value] of parts) {
      const slow = refusalsIn(part, value).find(({ pattern, text }) => isSlowToRefuse(pattern, text))
      if (slow) return isTakenBefore(part, schema, input) ? [] : [{ ...slow, isFinal: false }]
    }
    return []
  })
}

/** The other checks are run, as they may rewrite the text, or stop those after them. */
function refusalsAmong(checks: readonly ZodCheck[], value: unknown): Refusal[] {
  if (typeof value !== 'string') return []
  const payload: Payload = { value, issues: [] }
  return checks.slice(0, checks.findLastIndex(slowPatternOf) + 1).flatMap((check) => {
    const [pattern, text] = [slowPatternOf(check), String(payload.value)]
    const isAborted = payload.issues.some((issue) => Object(issue).continue === false)
    if (check._zod.def.when ? !check._zod.def.when(payload) : isAborted) return []
    if (!pattern) ignoreIfAsync(check._zod.check(payload))
    return pattern && isRefusedUnasked(pattern, text) ? [{ pattern, text, isFinal: true }] : []
  })
}

type Reached = [part: ZodSchema, input: unknown]

/** The schemas one level down that Zod would run, each with its input. */
function partsReached(schema: ZodSchema, input: unknown): Reached[] {
  const { def } = schema._zod
  const { shape, catchall, keyType, valueType, items = [], rest = def.element } = def
  const reached = (part: ZodSchema | null | undefined, value: unknown): Reached[] => (part ? [[part, value]] : [])
  if (def.in && def.out) {
    const goesOn = holdsSlowPattern(def.out) && !def.transform && refusalsIn(def.in, input).length === 0
    return goesOn ? outputsOf(def.in, input).flatMap((between) => reached(def.out, between)) : [[def.in, input]]
  }
  if (shape)
    return Object.entries(isObject(input) ? input : {}).flatMap(([key, value]) =>
      reached(Object.hasOwn(shape, key) ? shape[key] : catchall, value),
    )
  if (valueType) return [...entriesOf(input)].flatMap(([key, value]) => [...reached(keyType, key), [valueType, value]])
  if (rest || items.length > 0)
    return Array.isArray(input) ? input.flatMap((value, position) => reached(items.at(position) ?? rest, value)) : []
  return schemasIn(schema).flatMap((part) => (hasTag(part, def.discriminator, input) ? reached(part, input) : []))
}

function entriesOf(input: unknown): Iterable<[unknown, unknown]> {
  if (isMap(input) || isSet(input)) return input.entries()
  return isObject(input) ? Object.entries(input) : []
}

/** A discriminated union runs only the member whose tag fits. */
function hasTag(member: ZodSchema, discriminator: string | undefined, input: unknown): boolean {
  const tag = discriminator === undefined ? undefined : member._zod.def.shape?.[discriminator]
  return !tag || outputsOf(tag, Object(input)[String(discriminator)]).length > 0
}

/** A plain union stops at the first member that takes the input. */
function isTakenBefore(member: ZodSchema, union: ZodSchema, input: unknown): boolean {
  const { options = [], inclusive } = union._zod.def
  const earlier = inclusive === false ? [] : options.slice(0, options.indexOf(member))
  return earlier.some((option) => outputsOf(option, input).length > 0)
}

function outputsOf(schema: ZodSchema, input: unknown): unknown[] {
  const result = schema._zod.run({ value: input, issues: [] }, { async: false })
  ignoreIfAsync(result)
  return 'issues' in result && result.issues.length === 0 ? [result.value] : []
}
