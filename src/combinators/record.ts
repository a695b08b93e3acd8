import type { Exhaust, Flat, SourcesOf } from '../core/exhaust.js'
import { requireEntries } from '../core/refusals/arguments.js'
import { ExhaustError } from '../core/refusals/errors.js'
import { type Field, recordOf } from '../core/spaces/product.js'
import { quote } from '../core/values/show.js'
import { instanceOf, spaceOf } from '../derive/exhaust.js'
import { fieldOf } from '../derive/readers/source.js'

/**
 * Objects with a value for each field, the last changing fastest. An optional field is absent first.
 * @example
 * record({ on: literal(true) }, { loud: boolean }).toArray() // [{ on: true }, { on: true, loud: false }, { on: true, loud: true }]
 */
export function record<const R extends object, const O extends object = Record<never, never>>(
  fields: SourcesOf<R>,
  optionalFields?: SourcesOf<O>,
): Exhaust<Flat<R & Partial<O>>> {
  const required = readFields(fields, false)
  const optional = readFields(optionalFields ?? {}, true)
  const twice = optional.find(({ key }) => Object.hasOwn(fields, key))?.key
  if (twice !== undefined) {
    throw new ExhaustError('INVALID', `The field ${quote(twice)} is both required and optional. Keep one.`, [twice])
  }
  return instanceOf(recordOf([...required, ...optional]))
}

function readFields(fields: Readonly<Record<string, unknown>>, areOptional: boolean): Field[] {
  return requireEntries('The fields of record', fields).map(([key, field]) => {
    const { node, optional } = fieldOf(field)
    return { key, space: spaceOf(`The field ${quote(key)} of record`, node), optional: optional || areOptional }
  })
}
