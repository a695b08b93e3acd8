import { ExhaustError } from '../core/errors/errors.js'
import type { Exhaust, Flat, SourcesOf } from '../core/exhaust.js'
import { recordOf } from '../core/spaces/product.js'
import type { Space } from '../core/spaces/space.js'
import { quote } from '../core/values/show.js'
import { fieldsOf, instanceOf, spaceOf } from '../derive/exhaust.js'

/**
 * Objects with a value for each field, the last changing fastest. An optional field is absent first.
 * @example
 * record({ on: literal(true) }, { loud: boolean }).toArray() // [{ on: true }, { on: true, loud: false }, { on: true, loud: true }]
 */
export function record<const R extends object, const O extends object = Record<never, never>>(
  fields: SourcesOf<R>,
  optionalFields?: SourcesOf<O>,
): Exhaust<Flat<R & Partial<O>>> {
  const required = fieldsOf(fields, readField)
  const optional = fieldsOf(optionalFields ?? {}, readField).map((field) => ({ ...field, optional: true }))
  const twice = optional.find(({ key }) => Object.hasOwn(fields, key))?.key
  if (twice !== undefined) {
    throw new ExhaustError('INVALID', `The field ${quote(twice)} is both required and optional. Keep one.`, [twice])
  }
  return instanceOf(recordOf([...required, ...optional]))
}

const readField = (key: string, source: unknown): Space => spaceOf(`The field ${quote(key)} of record`, source)
