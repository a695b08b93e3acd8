// In OpenAPI a parent may have the discriminator, and its children name it in their `allOf`. Each schema of such a family
// is read as the union of itself and its descendants, each with its own tag:
//
//   Pet { discriminator: kind }   Cat { allOf: [Pet, C] }      Pet is   (Pet, kind: Pet) or (Pet and C, kind: Cat)

import { memoize } from '../../../core/memo.js'
import { isObject } from '../../../core/values/plain-data.js'
import { append } from '../../../core/values/value-map.js'
import { childOf, type Documents, type Location, pointerTo } from './documents.js'

const SCHEMAS = '#/components/schemas/'

interface Written {
  readonly $ref?: string
  readonly allOf?: readonly Written[]
  readonly oneOf?: readonly Written[]
  readonly anyOf?: readonly Written[]
  readonly properties?: Readonly<Record<string, Written>>
  readonly enum?: readonly unknown[]
  readonly const?: unknown
  readonly discriminator?: { readonly propertyName?: unknown; readonly mapping?: Readonly<Record<string, string>> }
}

const listAt = (list: unknown): readonly Written[] => (Array.isArray(list) ? list.filter(isObject) : [])

const nameIn = (reference: unknown): string => String(reference).replace(SCHEMAS, '')

/** What stands for each schema that belongs to a family, by its pointer. */
const unionsIn = memoize((documents: Documents): ReadonlyMap<string, object> => {
  const named = new Map<string, Written>(
    Object.entries(Object(childOf(childOf(documents.main, 'components'), 'schemas').value)),
  )
  const children = new Map<string, string[]>()
  for (const [name, schema] of named)
    for (const { $ref } of listAt(schema?.allOf)) if (named.has(nameIn($ref))) append(children, nameIn($ref), name)
  const withDescendants = (name: string): string[] => {
    const all = new Set([name])
    for (const each of all) for (const child of children.get(each) ?? []) all.add(child)
    return [...all]
  }
  const keyOf = (name: string): unknown => named.get(name)?.discriminator?.propertyName
  const parents = [...children.keys()].filter((name) => typeof keyOf(name) === 'string')
  const family = new Set(parents.flatMap(withDescendants))
  const mappings = [...named.values()].flatMap((schema) => Object.entries(schema?.discriminator?.mapping ?? {}))

  /** A schema with its ancestors written out, and none of them standing for its descendants. */
  function alone(name: string, below: readonly string[] = []): Written {
    const { discriminator, oneOf, anyOf, ...own } = named.get(name) ?? {}
    const isAncestor = (member: Written): boolean =>
      family.has(nameIn(member.$ref)) && ![name, ...below].includes(nameIn(member.$ref))
    const allOf =
      own.allOf &&
      listAt(own.allOf).map((member) => (isAncestor(member) ? alone(nameIn(member.$ref), [name, ...below]) : member))
    return { ...own, allOf, ...(!discriminator && { oneOf, anyOf }) }
  }

  function listedAt(key: string, schema: Written): (readonly unknown[])[] {
    const written = schema.properties?.[key]
    const tag = named.get(nameIn(written?.$ref)) ?? written ?? {}
    const own = 'const' in tag ? [[tag.const]] : Array.isArray(tag.enum) ? [tag.enum] : []
    return [...own, ...listAt(schema.allOf).flatMap((member) => listedAt(key, member))]
  }

  /** A schema that lists tags of its own, none of which is its name, is left to those. */
  function tagged(name: string, key: string, schema: Written): { schema: object; hasItsName: boolean } {
    const mapped = mappings.filter(([, target]) => nameIn(target) === name).map(([tag]) => tag)
    const tags = [...new Set(mapped.length > 0 ? mapped : [name])].filter((tag) =>
      listedAt(key, schema).every((list) => list.includes(tag)),
    )
    const withTag = { allOf: [schema, { type: 'object', required: [key], properties: { [key]: { enum: tags } } }] }
    return { schema: tags.length > 0 ? withTag : schema, hasItsName: tags.length > 0 }
  }

  const unions = new Map<string, object>()
  for (const name of family) {
    const key = String(keyOf(parents.find((parent) => withDescendants(parent).includes(name)) ?? name))
    const { discriminator, oneOf = named.get(name)?.anyOf } = named.get(name) ?? {}
    const listed = discriminator ? listAt(oneOf) : []
    const members =
      listed.length > 0
        ? listed.map((member) => {
            const own = nameIn(member.$ref)
            const schema = family.has(own) ? alone(own) : { allOf: [alone(name), member] }
            return named.has(own) ? tagged(own, key, schema).schema : schema
          })
        : withDescendants(name)
            .map((member) => tagged(member, key, alone(member)))
            // A parent whose name is no tag is only there to be extended.
            .filter(({ hasItsName }, i, all) => hasItsName || i > 0 || all.length === 1)
            .map(({ schema }) => schema)
    unions.set(pointerTo(SCHEMAS.slice(0, -1), name), members.length === 1 ? members[0] : { anyOf: members })
  }
  return unions
})

export function withItsFamily(location: Location, documents: Documents): Location {
  const value = location.pointer.startsWith(SCHEMAS) ? unionsIn(documents).get(location.pointer) : undefined
  return value ? { ...location, value } : location
}
