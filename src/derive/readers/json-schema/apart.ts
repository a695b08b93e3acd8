import { quickTestOf } from '../../leaves/slow-patterns.js'
import type { Bundle } from './bundle.js'
import { regExpOf } from './dialects.js'
import type { Judge } from './judge.js'
import { type Keywords, listedIn, type Schema, typesOf } from './keywords.js'

/** How far into required keys two members of a `oneOf` are compared. */
const MAX_DEPTH_COMPARED = 3

/** The schemas that all hold wherever `schema` does: itself, what it refers to, and its `allOf`. */
export function conjunctsOf(schema: Schema, bundle: Bundle): Schema[] {
  const all = new Set([schema])
  for (const each of all) {
    if (typeof each === 'boolean') continue
    for (const member of each.allOf ?? []) all.add(member)
    if (each.$ref) all.add(bundle.definitions.get(each.$ref) ?? true)
  }
  return [...all]
}

/** Whether no value is valid by both. "Yes" is a proof: they differ in type, in a tag, or in a key that one forbids. */
export function areDisjoint(a: Schema, b: Schema, bundle: Bundle, judge: Judge, depth = 0): boolean {
  const [ours, theirs] = [a, b].map((schema) => conjunctsOf(schema, bundle))
  if ([...ours, ...theirs].includes(false)) return true
  const excludes = (own: readonly Schema[], other: Schema, others: readonly Schema[]): boolean => {
    const keywords = own.filter((schema) => typeof schema !== 'boolean')
    const otherKeywords = others.filter((schema) => typeof schema !== 'boolean')
    const isObject = [...keywords, ...otherKeywords].some((schema) => typesOf(schema)?.join() === 'object')
    return keywords.some((schema) => {
      if (listedIn(schema)?.every((value) => !judge.accepts(other, value))) return true
      if (otherKeywords.some((each) => haveNoCommonType(schema, each))) return true
      if (depth === MAX_DEPTH_COMPARED) return false
      const apart = (x: Schema, y: Schema): boolean => areDisjoint(x, y, bundle, judge, depth + 1)
      if ((schema.oneOf ?? schema.anyOf)?.every((member) => apart(member, other))) return true
      const schemasAt = (all: readonly Keywords[], key: string): Schema[] =>
        all.flatMap((each) => schemasForKey(each, key))
      const differsAt = (key: string): boolean =>
        schemasAt(otherKeywords, key).some(
          (their) => their === false || schemasAt(keywords, key).some((our) => apart(our, their)),
        )
      return isObject && (schema.required ?? []).some(differsAt)
    })
  }
  return excludes(ours, b, theirs) || excludes(theirs, a, ours)
}

function haveNoCommonType(a: Keywords, b: Keywords): boolean {
  const [ours, theirs] = [a, b].map((schema) => typesOf(schema)?.map((type) => (type === 'integer' ? 'number' : type)))
  return ours !== undefined && theirs !== undefined && !ours.some((type) => theirs.includes(type))
}

/** What a schema asks of the value at a key. */
export function schemasForKey(
  { properties = {}, patternProperties = {}, additionalProperties }: Keywords,
  key: string,
): Schema[] {
  const matched = Object.entries(patternProperties).flatMap(([pattern, schema]) =>
    quickTestOf(regExpOf(pattern)).test(key) ? [schema] : [],
  )
  const all = Object.hasOwn(properties, key) ? [properties[key], ...matched] : matched
  return all.length > 0 || additionalProperties === undefined ? all : [additionalProperties]
}

export const keywordsOf = (schema: Schema, bundle: Bundle): Keywords[] =>
  conjunctsOf(schema, bundle).filter((each) => typeof each !== 'boolean')
