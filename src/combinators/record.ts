import type { Exhaust } from '../core/exhaust.js'
import { instanceOf, spaceOf } from '../core/instance.js'
import { requireEntries } from '../core/refusals/arguments.js'
import { ExhaustError } from '../core/refusals/errors.js'
import { type Field, recordOf } from '../core/spaces/product.js'
import { quote } from '../core/values/show.js'

type Instances<T> = { readonly [K in keyof T]: Exhaust<T[K]> }

type Flat<T> = { [K in keyof T]: T[K] } & {}

/**
 * Objects with a value for each field, the last changing fastest. An optional field is absent first.
 * @example
 * record({ on: literal(true) }, { loud: boolean }).toArray() // [{ on: true }, { on: true, loud: false }, { on: true, loud: true }]
 */
export function record<R extends object, O extends object = Record<never, never>>(
  fields: Instances<R>,
  optionalFields?: Instances<O>,
): Exhaust<Flat<R & Partial<O>>> {
  const required = readFields(fields, false)
  const optional = readFields(optionalFields ?? {}, true)
  const twice = optional.find(({ key }) => Object.hasOwn(fields, key))?.key
  if (twice !== undefined) {
    throw new ExhaustError('INVALID', `The field ${quote(twice)} is both required and optional. Keep one.`, [twice])
  }
  return instanceOf(recordOf([...required, ...optional]))
}

function readFields(fields: Readonly<Record<string, unknown>>, optional: boolean): Field[] {
  return requireEntries('The fields of record', fields).map(([key, instance]) => ({
    key,
    space: spaceOf(`The field ${quote(key)} of record`, instance),
    optional,
  }))
}
