import { keyStep } from '../../../core/values/path.js'
import { isObject } from '../../../core/values/plain-data.js'

/** One complaint of an io-ts decoder. */
export interface DecodeError {
  readonly steps: string
  readonly value: unknown
  readonly expected: string
}

interface ContextEntry {
  readonly key: string
  readonly type: { readonly name: string }
  readonly actual?: unknown
}

export interface ValidationError {
  readonly value: unknown
  readonly context: readonly ContextEntry[]
  readonly message?: string
}

export const isValidationError = (error: unknown): error is ValidationError =>
  isObject(error) &&
  'context' in error &&
  Array.isArray(error.context) &&
  error.context.length > 0 &&
  error.context.every((entry) => typeof entry?.type?.name === 'string')

/** The complaints in what a Left holds, if that came from a decoder. */
export function decodeErrorsIn(left: unknown): DecodeError[] | undefined {
  if (!Array.isArray(left) || left.length === 0 || !left.every(isValidationError)) return undefined
  return left.map(({ value, context, message }) => {
    const { name } = context[context.length - 1].type
    const steps = context.slice(1).map((entry, i) => stepTo(entry, context[i]))
    return { steps: steps.join(''), value, expected: message ? `${name} (${message})` : name }
  })
}

function stepTo({ key, actual }: ContextEntry, parent: ContextEntry): string {
  // The members of a union or intersection are numbered in a context, and are given the value itself.
  if (Object.is(actual, parent.actual)) return ''
  return Array.isArray(parent.actual) ? `[${key}]` : keyStep(key)
}
