// What OpenAPI adds to the meaning of a schema, once all that it refers to is known.

import { keywordsOf, schemasForKey } from './apart.js'
import type { Bundle } from './bundle.js'
import type { Keywords, Schema } from './keywords.js'
import { listedIn } from './keywords.js'

/** A discriminator decides between members that would otherwise both match, so each takes only its own tags. */
export function heedDiscriminators(bundle: Bundle): void {
  for (const union of bundle.all) {
    const discriminator = bundle.discriminators.get(union)
    if (!discriminator || !union.oneOf) continue
    const { key, names, members, hasDefault } = discriminator
    const listsAtKey = (member: Schema): unknown[][] =>
      keywordsOf(member, bundle)
        .flatMap((each) => schemasForKey(each, key))
        .flatMap((tag) => keywordsOf(tag, bundle))
        .map(listedIn)
        .filter((list) => list !== undefined)
    const without = (member: Schema, tags: Keywords): Schema => ({
      allOf: [member],
      not: { type: 'object', required: [key], properties: { [key]: tags } },
    })
    union.oneOf = members.map((member, position) => {
      const own = [...names[position]]
      const lists = listsAtKey(member)
      if (lists.some(({ length }) => length === 1)) return member
      // The members of a union within it have tags of their own.
      const isNamed =
        own.length > 0 && lists.length === 0 && keywordsOf(member, bundle).every(({ oneOf, anyOf }) => !oneOf && !anyOf)
      if (isNamed && !hasDefault) return without(member, { not: { enum: own } })
      const ofOthers = names.flat().filter((name) => !own.includes(name))
      return ofOthers.length === 0 ? member : without(member, { enum: [...new Set(ofOthers)] })
    })
  }
}

export type Direction = 'request' | 'response'

/** A request has no `readOnly` property, even a required one. A response has no `writeOnly` one. */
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
  for (const { schema, keys } of changes.filter(({ keys }) => keys.length > 0)) {
    const { properties = {} } = schema
    for (const key of keys) if (Object.hasOwn(properties, key)) properties[key] = false
  }
  // The smallest come first, so that a schema which flags its own key need not be copied for each use.
  for (const { schema, keys } of changes.sort((a, b) => a.conjuncts.length - b.conjuncts.length))
    if (keys.length > 0) stopRequiring(schema, keys, bundle)
}

/** What the schema refers to may be used elsewhere, so that is copied before it is changed. */
function stopRequiring(schema: Keywords, keys: readonly string[], bundle: Bundle): Keywords {
  const requiresOne = (part: Schema): part is Keywords =>
    keywordsOf(part, bundle).some(({ required = [] }) => required.some((key) => keys.includes(key)))
  const changed = (part: Schema): Schema =>
    requiresOne(part) ? stopRequiring(bundle.copyOf(part), keys, bundle) : part
  if (schema.required) schema.required = schema.required.filter((key) => !keys.includes(key))
  const target = bundle.definitions.get(schema.$ref ?? '') ?? true
  if (requiresOne(target)) {
    schema.allOf = [target, ...(schema.allOf ?? [])]
    delete schema.$ref
  }
  if (schema.allOf) schema.allOf = schema.allOf.map(changed)
  return schema
}
