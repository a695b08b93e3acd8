// Runs Zod's schemas and checks on values.

import { ExhaustError, unlessThrown } from '../../../core/errors/errors.js'
import { sameValue } from '../../../core/values/equality.js'
import { pathOf } from '../../../core/values/path.js'
import { isPromise } from '../../../core/values/plain-data.js'
import { showThrown } from '../../../core/values/show.js'
import type { Declared } from '../../shapes/shape.js'
import { ignoreIfAsync, type Payload, type ZodCheck, type ZodSchema } from './schema.js'
import { wouldStall, wouldStallChecks } from './stalls.js'

export const isAsyncFunction = (value: unknown): boolean =>
  typeof value === 'function' && value.constructor.name === 'AsyncFunction'

export function asyncRefusal(steps = ''): ExhaustError {
  const where = steps ? ` at ${pathOf(steps)}` : ''
  const advice =
    'List the values of the schema without it, and test that part with checkAsync; or give it values with the option overrides.'
  return new ExhaustError(
    'INVALID',
    `The Zod schema${where} has an async refinement or transform, which cannot be waited for here. ${advice}`,
    [pathOf(steps)],
  )
}

/** The result of Zod's own work on a payload. A throw is a rejection, unless it says that the schema is async. */
function outcomeOf(payload: Payload, work: () => unknown): [unknown] | [] {
  let result: unknown
  try {
    result = work() ?? payload
  } catch (error) {
    if (/Promise during synchronous parse/.test(showThrown(error))) throw asyncRefusal()
    return []
  }
  if (!isPromise(result)) return Object(result).issues.length === 0 ? [Object(result).value] : []
  ignoreIfAsync(result)
  throw asyncRefusal()
}

/** What a schema parses an input to, if it does. An input that would keep it busy for ever counts as rejected. */
export function parsedBy(schema: ZodSchema, input: unknown, direction?: 'backward'): [unknown] | [] {
  const payload = { value: input, issues: [] }
  if (!direction && wouldStall(schema, input)) return []
  return outcomeOf(payload, () => schema._zod.run(payload, { async: false, direction }))
}

const BOOLEANS = 2

/** For a schema that converts its inputs: what one ends as, if that is a boolean or one of its listed values. */
export function outcomesOf(schema: ZodSchema): Declared['outcomeOf'] {
  const listed = schema._zod.def.out?._zod.values
  return (input) => {
    const [value] = parsedBy(schema, input)
    if (typeof value === 'boolean') return { value, among: BOOLEANS }
    return value !== undefined && listed ? { value, among: listed.size } : undefined
  }
}

/** What comes of a parsed value after some checks, if it passes them. */
export function checkedBy(checks: readonly ZodCheck[], value: unknown): [unknown] | [] {
  const payload: Payload = { value, issues: [] }
  const passes = ({ _zod }: ZodCheck): boolean =>
    _zod.def.when?.(payload) === false ||
    outcomeOf(payload, () => {
      const result = _zod.check(payload)
      return isPromise(result) ? result : payload
    }).length > 0
  return !wouldStallChecks(checks, value) && checks.every(passes) ? [payload.value] : []
}

/** What a codec makes of a value that its first schema has given. */
export function convertedBy({ _zod: { def } }: ZodSchema, value: unknown): [unknown] | [] {
  const payload: Payload = { value, issues: [] }
  const convert = (): unknown =>
    Object.assign(payload, { value: Reflect.apply(Object(def.transform), undefined, [value, payload]) })
  const converted = outcomeOf(payload, convert)
  return converted.length > 0 && def.out ? parsedBy(def.out, converted[0]) : []
}

/** What is used of a complaint about an input. */
export interface Issue {
  readonly code?: string
  readonly path?: readonly PropertyKey[]
  readonly expected?: string
  /** The format that a string lacks, such as `datetime`. */
  readonly format?: string
  /** The values that would have done. */
  readonly values?: readonly unknown[]
  /** The issues of each member of a union. */
  readonly errors?: readonly (readonly Issue[])[]
  /** The key of a discriminated union, and its values. */
  readonly discriminator?: string
  readonly options?: readonly unknown[]
}

export function issuesOf(schema: ZodSchema, input: unknown): Issue[] {
  if (wouldStall(schema, input)) return []
  const result = unlessThrown(() => schema._zod.run({ value: input, issues: [] }, { async: false }))
  ignoreIfAsync(result)
  return Object(result).issues ?? []
}

/** The issues of a `parse` that a function of the schema calls, and lets throw. */
export function issuesThrownBy(schema: ZodSchema, input: unknown): Issue[] {
  try {
    if (!wouldStall(schema, input)) ignoreIfAsync(schema._zod.run({ value: input, issues: [] }, { async: false }))
    return []
  } catch (error) {
    const { issues } = Object(error)
    return Array.isArray(issues) ? issues : []
  }
}

/** The value that a default, a prefault or a catch gives. */
export function ownValueOf(schema: ZodSchema): unknown[] {
  const { type } = schema._zod.def
  if (type !== 'default' && type !== 'prefault' && type !== 'catch') return []
  const given = (): unknown[] => parsedBy(schema, type === 'catch' ? Symbol('no input') : undefined)
  const [first, second] = [given(), given()]
  // One that is made anew each time, such as an id, would differ from run to run.
  return sameValue(first, second) && (type === 'catch' || first[0] !== undefined) ? first : []
}

/** That value, where the inner schema would not give it. */
export function fallbackOf(schema: ZodSchema): unknown[] {
  const { type, innerType } = schema._zod.def
  if (!innerType || type === 'prefault') return []
  return ownValueOf(schema).filter((value) => parsedBy(innerType, value).length === 0)
}
