// Random JSON Schemas as plain data, the same schemas in Zod, their mutants, and values that owe nothing to the library.
import * as z from 'zod'
import { dice } from './dice.js'

/** With `isPlain`, only what Zod can say too. */
export function randomSchema(seed, isPlain) {
  const { below, pick, some } = dice(seed)
  const maybe = (keywords) => (below(2) === 0 ? keywords : {})
  const integer = () => ({
    type: 'integer',
    ...maybe({ minimum: below(10) - 5 }),
    ...maybe({ maximum: 5 + below(30) }),
  })
  const leaves = [
    integer,
    () => ({ ...integer(), type: 'number' }),
    () => ({ ...integer(), multipleOf: 2 + below(3) }),
    () => ({
      type: 'string',
      ...maybe({ minLength: 1 + below(3) }),
      ...maybe({ maxLength: 4 + below(6) }),
      ...maybe({ pattern: pick(['^[a-c]+$', '^a', 'b$']) }),
    }),
    () => ({ enum: [...new Set(some(1, 3, () => pick(['a', 'b', 'c', 1, 2])))] }),
    () => ({ type: pick(['boolean', 'null']) }),
  ]
  const object = (depth) => {
    const keys = ['a', 'b', 'c'].slice(below(3))
    return {
      type: 'object',
      properties: Object.fromEntries(keys.map((key) => [key, any(depth)])),
      required: keys.filter(() => below(2) === 0),
      ...maybe({ additionalProperties: false }),
    }
  }
  const conditional = () =>
    Object.fromEntries([
      ['type', 'object'],
      ['properties', { a: { enum: ['a', 'b'] }, b: integer(), c: { type: 'boolean' } }],
      ['required', ['a', 'b']],
      ['if', { properties: { a: { const: 'a' } } }],
      ['then', { properties: { b: { minimum: 2 + below(3) } } }],
      ...Object.entries(maybe({ else: { required: ['c'] } })),
    ])
  const containers = [
    object,
    object,
    (depth) => ({
      type: 'array',
      items: any(depth),
      ...maybe({ minItems: 1 + below(2) }),
      ...maybe({ maxItems: 2 + below(3) }),
    }),
    (depth) => ({ anyOf: some(2, 3, () => any(depth)) }),
    ...(isPlain
      ? []
      : [
          conditional,
          (depth) => ({ oneOf: some(2, 3, () => any(depth)) }),
          () => ({ ...integer(), not: { const: below(5) } }),
          () => ({ ...object(0), dependentRequired: { c: ['b'] } }),
        ]),
  ]
  const any = (depth) => (depth === 0 || below(3) === 0 ? pick(leaves)() : pick(containers)(depth - 1))
  return any(2)
}

export function inZod(schema) {
  if (schema.anyOf) return z.union(schema.anyOf.map(inZod))
  if (schema.enum) return z.literal(schema.enum)
  if (schema.properties) {
    const shape = Object.entries(schema.properties).map(([key, part]) => [
      key,
      schema.required?.includes(key) ? inZod(part) : inZod(part).optional(),
    ])
    return (schema.additionalProperties === false ? z.strictObject : z.object)(Object.fromEntries(shape))
  }
  const plain = { integer: z.int, number: z.number, string: z.string, boolean: z.boolean, null: z.null }
  const base = schema.type === 'array' ? z.array(inZod(schema.items)) : plain[schema.type]()
  const methods = {
    minimum: 'min',
    minLength: 'min',
    minItems: 'min',
    maximum: 'max',
    maxLength: 'max',
    maxItems: 'max',
    multipleOf: 'multipleOf',
    pattern: 'regex',
  }
  return Object.keys(methods)
    .filter((key) => key in schema)
    .reduce((node, key) => node[methods[key]](key === 'pattern' ? new RegExp(schema[key]) : schema[key]), base)
}

const STRUCTURE = ['type', 'properties', 'items', 'enum', 'anyOf', 'oneOf', 'const']

/** Each schema that differs in one place: a bound moved by one, or a keyword, member or required key dropped. */
export function* mutantsOf(schema) {
  for (const [key, value] of Object.entries(schema)) {
    const changed = (other) => ({ ...schema, [key]: other })
    if (!STRUCTURE.includes(key)) yield Object.fromEntries(Object.entries(schema).filter(([other]) => other !== key))
    if (/^m(in|ax)/.test(key)) yield* [changed(value + 1), changed(value - 1)]
    if (Array.isArray(value) && (value.length > 1 || key === 'required'))
      yield* value.map((_, i) => changed(value.toSpliced(i, 1)))
    if (['items', 'then', 'else'].includes(key)) for (const mutant of mutantsOf(value)) yield changed(mutant)
    if (key.endsWith('Of') && Array.isArray(value))
      for (const [i, member] of value.entries())
        for (const mutant of mutantsOf(member)) yield changed(value.with(i, mutant))
    if (key === 'properties')
      for (const [name, part] of Object.entries(value))
        for (const mutant of mutantsOf(part)) yield changed({ ...value, [name]: mutant })
  }
}

/** A value that is roughly of a schema's form, and so valid about as often as not. */
export function roughValue(schema, random) {
  const { below, pick, some } = random
  if (below(25) === 0) return pick([null, true, 1, 'a', [], {}])
  const members = schema.anyOf ?? schema.oneOf
  if (members) return roughValue(pick(members), random)
  if (schema.enum) return pick(schema.enum)
  if (schema.type === 'array') return some(0, 5, () => roughValue(schema.items, random))
  if (schema.type === 'string') return some(0, 11, () => pick([...'aaabbbcd'])).join('')
  if (schema.type === 'object') {
    const fields = Object.entries(schema.properties).filter(() => below(4) > 0)
    return Object.fromEntries([
      ...fields.map(([key, part]) => [key, roughValue(part, random)]),
      ...(below(8) === 0 ? [['z', 1]] : []),
    ])
  }
  if (schema.type === 'null' || schema.type === 'boolean') return schema.type === 'null' ? null : below(2) === 0
  return (
    pick([below(44) - 7, (schema.minimum ?? 0) + below(3) - 1, (schema.maximum ?? 0) + below(3) - 1]) +
    (below(9) === 0 ? 0.5 : 0)
  )
}
