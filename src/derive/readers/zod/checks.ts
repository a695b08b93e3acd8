import { mergeDeclared } from '../../shapes/declared.js'
import type { Declared } from '../../shapes/shape.js'
import type { ZodCheck, ZodSchema } from './schema.js'

const RANGES_OF_FORMATS: Readonly<Record<string, Declared>> = {
  safeint: { isInteger: true },
  int32: { isInteger: true, min: -(2 ** 31), max: 2 ** 31 - 1 },
  uint32: { isInteger: true, min: 0, max: 2 ** 32 - 1 },
  int64: { min: -(2n ** 63n), max: 2n ** 63n - 1n },
  uint64: { min: 0n, max: 2n ** 64n - 1n },
}

/** A format such as `z.email()` is a schema and its own first check. */
export const checksOf = (schema: ZodSchema): ZodCheck[] => [
  ...(schema._zod.def.check ? [Object(schema)] : []),
  ...(schema._zod.def.checks ?? []),
]

/** What one check declares, or `undefined` if only running it can tell. */
export function declaredBy({ _zod: { def } }: ZodCheck): Declared | undefined {
  const bound = typeof def.value === 'bigint' ? def.value : Number(def.value)
  switch (def.check) {
    case 'greater_than':
      return def.inclusive ? { min: bound } : { above: bound }
    case 'less_than':
      return def.inclusive ? { max: bound } : { below: bound }
    case 'multiple_of':
      return { multipleOf: bound }
    case 'number_format':
    case 'bigint_format':
      return RANGES_OF_FORMATS[def.format ?? '']
    case 'min_length':
    case 'min_size':
      return { minLength: def.minimum }
    case 'max_length':
    case 'max_size':
      return { maxLength: def.maximum }
    case 'length_equals':
    case 'size_equals':
      return { minLength: def.length ?? def.size, maxLength: def.length ?? def.size }
    case 'string_format':
      return { formats: [def.format ?? ''], patterns: def.pattern instanceof RegExp ? [def.pattern] : [] }
    default:
      return undefined
  }
}

export const declaredByAll = (checks: readonly ZodCheck[]): Declared =>
  mergeDeclared(checks.flatMap((check) => declaredBy(check) ?? []))
