// What OpenAPI adds to the meaning of a schema, once all that it refers to is known.

import { keywordsOf, schemasForKey } from './apart.js'
import type { Bundle } from './bundle.js'
import type { Schema } from './keywords.js'
import { listedIn } from './keywords.js'

/** A discriminator decides between members that would otherwise both match, so no member takes the tag of another. */
export function heedDiscriminators(bundle: Bundle): void {
  for (const union of bundle.all) {
    const discriminator = bundle.discriminators.get(union)
    if (!discriminator || !union.oneOf) continue
    const { key, names, members } = discriminator
    const listsItsTags = (member: Schema): boolean =>
      keywordsOf(member, bundle)
        .flatMap((each) => schemasForKey(each, key))
        .flatMap((tag) => keywordsOf(tag, bundle))
        .some((tag) => listedIn(tag)?.length === 1)
    union.oneOf = members.map((member, position) => {
      const ofOthers = names.flat().filter((name) => !names[position].includes(name))
      if (ofOthers.length === 0 || listsItsTags(member)) return member
      return {
        allOf: [member],
        not: { type: 'object', required: [key], properties: { [key]: { enum: [...new Set(ofOthers)] } } },
      }
    })
  }
}

export type Direction = 'request' | 'response'

/** A request has no `readOnly` property, even a required one. A response need not have a `writeOnly` one. */
export function heedDirection(bundle: Bundle, direction: Direction): void {
  const flag = direction === 'request' ? 'readOnly' : 'writeOnly'
  const isFlagged = (schema: Schema): boolean => keywordsOf(schema, bundle).some((each) => each[flag])
  // One member of an allOf may require what another declares.
  const changes = bundle.uses(flag)
    ? bundle.all.map((schema) => {
        const conjuncts = keywordsOf(schema, bundle)
        const keys = conjuncts.flatMap(({ properties = {} }) =>
          Object.keys(properties).filter((key) => isFlagged(properties[key])),
        )
        return { schema, conjuncts, keys }
      })
    : []
  for (const { schema, conjuncts, keys } of changes) {
    for (const each of keys.length > 0 ? conjuncts : [])
      if (each.required) each.required = each.required.filter((key) => !keys.includes(key))
    const { properties = {} } = schema
    if (direction === 'request') for (const key of keys) if (Object.hasOwn(properties, key)) properties[key] = false
  }
}
