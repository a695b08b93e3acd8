import type { Form } from '../../shapes/shape.js'
import { regExpOf } from './dialects.js'
import { INT64, type Judge } from './judge.js'
import type { Keywords } from './keywords.js'

const INTEGER_FORMATS: Readonly<Record<string, number>> = { int32: 2 ** 31 - 1, int64: Number.MAX_SAFE_INTEGER }

/** A string, a number or an integer, with what its `own` keywords declare. */
export function leafOf(type: string, own: Keywords, examples: readonly unknown[], judge: Judge): Form {
  const {
    minimum: min,
    maximum: max,
    exclusiveMinimum: above,
    exclusiveMaximum: below,
    multipleOf,
    minLength,
    maxLength,
    pattern,
    format,
  } = own
  const sort = type === 'string' ? 'string' : 'number'
  const reach = INTEGER_FORMATS[format ?? ''] ?? 0
  // The float nearest to the largest int64 is written as a larger number.
  const isWrittenInRange = (value: unknown): boolean =>
    format !== 'int64' || sort !== 'number' || Math.abs(Number(value)) < INT64
  return {
    kind: 'sampled',
    admits: (other) => other === sort,
    candidatesFrom: (value) => (judge.accepts(own, value) && isWrittenInRange(value) ? [{ value, owned: false }] : []),
    declared: {
      ...{
        min,
        max,
        above,
        below,
        multipleOf,
        minLength,
        maxLength,
        isInteger: type === 'integer',
        examples,
      },
      patterns: pattern === undefined ? [] : [regExpOf(pattern)],
      formats: format === undefined ? [] : [format],
    },
    isFullyDeclared: format === undefined || [min, max, above, below].every((bound) => Math.abs(bound ?? 0) <= reach),
  }
}
