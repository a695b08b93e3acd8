// What passes between threads is cloned. Functions and symbols cannot be, and errors lose most of what they hold.

import { once } from '../../core/memo.js'
import { absent } from '../../core/values/markers.js'
import { classNameOf, read } from '../../core/values/plain-data.js'
import { show } from '../../core/values/show.js'
import type { FailureRule } from '../../report/rules/failure-rules.js'
import { CheckError, type Finding } from '../check-error.js'

/** A value on its way out of a worker. */
export type Packed =
  | { readonly value: unknown }
  | { readonly isAbsent: true }
  | {
      readonly className: string
      readonly fields: readonly (readonly [key: string, field: Packed, enumerable: boolean])[]
    }
  | { readonly items: readonly Packed[] }

/** Errors may hold errors, and themselves. */
const MAX_NESTED_ERRORS = 4

const isError = (value: unknown): value is Error => value instanceof Error

/** The value if it can be cloned, an error field by field, and anything else as its text. */
export function pack(value: unknown, depth = 0): Packed {
  if (value === absent) return { isAbsent: true }
  if (depth < MAX_NESTED_ERRORS && Array.isArray(value) && value.some(isError))
    return { items: value.map((item) => pack(item, depth + 1)) }
  if (depth < MAX_NESTED_ERRORS && isError(value)) {
    const enumerable = Object.keys(value)
    const keys = new Set(['name', 'message', ...Object.getOwnPropertyNames(value)])
    const fields = [...keys].map((key) => [key, pack(read(value, key), depth + 1), enumerable.includes(key)] as const)
    return { className: classNameOf(value), fields }
  }
  try {
    return { value: structuredClone(value) }
  } catch {
    return { value: show(value) }
  }
}

export function unpack(packed: Packed): unknown {
  if ('value' in packed) return packed.value
  if ('isAbsent' in packed) return absent
  if ('items' in packed) return packed.items.map(unpack)
  const fields = new Map(packed.fields.map(([key, field]) => [key, unpack(field)]))
  const error = blankError(packed.className, String(fields.get('message')), String(fields.get('name')))
  for (const [key, , enumerable] of packed.fields) {
    const value = fields.get(key)
    if (read(error, key) !== value)
      Object.defineProperty(error, key, { value, enumerable, writable: true, configurable: true })
  }
  return error
}

/** An error of the built-in class with that name, or else a plain one. */
function blankError(className: string, message: string, name: string): Error {
  if (className === 'DOMException') return new DOMException(message, name)
  if (className === 'AggregateError') return new AggregateError([], message)
  const builtIn = [className, name]
    .map((key) => Reflect.get(globalThis, key))
    .find((found) => isError(found?.prototype))
  return new (builtIn ?? Error)(message)
}

type PackedRule = readonly (readonly [path: string, cells: readonly Packed[]])[]

/** Stands for rules that have not been worked out yet. */
export const PENDING: FailureRule[] = []

export type PackedRules = readonly PackedRule[] | 'pending' | undefined

export const packRules = (rules: readonly FailureRule[] | undefined): PackedRules =>
  rules === PENDING
    ? 'pending'
    : rules?.map((rule) => Object.entries(rule).map(([path, cells]) => [path, cells.map((cell) => pack(cell))]))

const unpackRules = (rules: PackedRules): FailureRule[] | undefined =>
  rules === 'pending'
    ? undefined
    : rules?.map((rule) => Object.fromEntries(rule.map(([path, cells]) => [path, cells.map(unpack)])))

interface PackedFinding {
  readonly counterexample: Packed
  readonly cause: Packed
  readonly rules: PackedRules
}

export interface PackedReport extends PackedFinding, Pick<CheckError, 'message' | 'index' | 'failed' | 'checked'> {
  readonly findings: readonly (PackedFinding & Pick<Finding, 'exact'>)[]
}

function packFinding({ counterexample, cause, rules }: CheckError | Finding): PackedFinding {
  return { counterexample: pack(counterexample), cause: pack(cause), rules: packRules(rules) }
}

export function packReport(error: CheckError): PackedReport {
  const { message, index, failed, checked } = error
  const findings = error.findings.map((finding) => ({ ...packFinding(finding), exact: finding.exact }))
  return { ...packFinding(error), message, index, failed, checked, findings }
}

/** `askForRules` works out pending rules: those of the finding at a position, or else those of the whole error. */
export function unpackReport(report: PackedReport, askForRules: (way?: number) => PackedRules): CheckError {
  const unpackFinding = (packed: PackedFinding & { exact?: boolean }, way?: number): Finding => {
    const rules = once(() => unpackRules(packed.rules === 'pending' ? askForRules(way) : packed.rules))
    return {
      counterexample: unpack(packed.counterexample),
      cause: unpack(packed.cause),
      get rules() {
        return rules()
      },
      get exact() {
        return packed.exact === true && rules() !== undefined
      },
    }
  }
  const { message, index, failed, checked } = report
  const findings = report.findings.map(unpackFinding)
  return new CheckError(message, Object.assign(unpackFinding(report), { index, failed, checked, findings }))
}
