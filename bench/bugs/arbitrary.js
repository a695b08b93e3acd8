import fc from 'fast-check'

/** The arbitrary that a user of fast-check would write for a Zod schema. The only lazy one here is `z.json()`. */
export function arbitraryOf(schema) {
  switch (schema.type) {
    case 'boolean':
      return fc.boolean()
    case 'string':
      if (schema.format === 'uuid') return fc.uuid()
      return schema.format === 'email' ? fc.emailAddress() : fc.string()
    case 'date':
      return fc.date({ noInvalidDate: true })
    case 'enum':
      return fc.constantFrom(...schema.options)
    case 'number':
      return schema.isInt
        ? fc.integer({ min: Math.max(schema.minValue, -(2 ** 31)), max: Math.min(schema.maxValue, 2 ** 31 - 1) })
        : fc.oneof(fc.integer(), fc.double({ noNaN: true, noDefaultInfinity: true }))
    case 'lazy':
      return fc.jsonValue()
    case 'optional':
      return arbitraryOf(schema.unwrap())
    case 'union':
      return fc.oneof(...schema.options.map(arbitraryOf))
    case 'array':
      return fc.array(arbitraryOf(schema.element))
    case 'set':
      return fc.uniqueArray(arbitraryOf(schema.def.valueType)).map((members) => new Set(members))
    case 'record':
      return fc.dictionary(arbitraryOf(schema.keyType), arbitraryOf(schema.valueType))
    case 'object': {
      const fields = Object.entries(schema.shape)
      const requiredKeys = fields.filter(([, field]) => field.type !== 'optional').map(([key]) => key)
      return fc.record(Object.fromEntries(fields.map(([key, field]) => [key, arbitraryOf(field)])), { requiredKeys })
    }
    default:
      throw new Error(`No arbitrary for ${schema.type}`)
  }
}

export const randomValues = (schema, numRuns) => fc.sample(arbitraryOf(schema), { numRuns, seed: 1 })
