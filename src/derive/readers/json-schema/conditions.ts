// What the conditions of a schema say: `if`, `dependentSchemas` and `dependentRequired`.

import { read } from '../../../core/values/plain-data.js'
import { append } from '../../../core/values/value-map.js'
import { conjunctsOf, keywordsOf } from './apart.js'
import type { Bundle } from './bundle.js'
import type { Keywords, Schema } from './keywords.js'

/** Whether a key is forbidden unless the `if` or a branch lists its value, so that no other value need be tried. */
export const isEvaluatedOnlyByCondition = (schema: Keywords): boolean =>
  read(schema, 'unevaluatedProperties') === false &&
  ['$ref', 'allOf', 'anyOf', 'oneOf', 'patternProperties', 'additionalProperties', 'dependentSchemas'].every(
    (keyword) => !(keyword in schema),
  )

const describes = (schema: Schema | undefined, key: string, bundle: Bundle): boolean =>
  keywordsOf(schema ?? true, bundle).some(({ properties = {} }) => Object.hasOwn(properties, key))

/** Whether the value at a key decides which way the `if` goes. */
export const isTested = (schema: Keywords, key: string, bundle: Bundle): boolean => describes(schema.if, key, bundle)

/** Whether a key can only have a value that the condition lists, whichever way that goes. */
export function isInEveryBranch(schema: Keywords, key: string, bundle: Bundle): boolean {
  const bounds = (branch: Schema = true): boolean =>
    describes(branch, key, bundle) || conjunctsOf(branch, bundle).includes(false)
  return isEvaluatedOnlyByCondition(schema) || ((bounds(schema.if) || bounds(schema.then)) && bounds(schema.else))
}

export interface Branch {
  /** What holds together in it. */
  readonly schemas: readonly Schema[]
  /** Only `explore` takes it: the stored lists get its values from the branch around it, or go without. */
  readonly isFurther: boolean
}

/** The branches of the conditions at one place, and then those of the conditions within them. */
export function branchesOf(schema: Keywords, bundle: Bundle): Branch[] {
  const seen = new Set<Keywords>()
  const branches: Branch[] = []
  const holders: { outer: Schema[]; holder: Schema; depth: number }[] = [{ outer: [], holder: schema, depth: 0 }]
  for (const { outer, holder, depth } of holders) {
    for (const each of keywordsOf(holder, bundle).filter((each) => !seen.has(each))) {
      seen.add(each)
      for (const own of ownBranchesOf(each)) {
        const schemas = [...outer, ...own]
        branches.push({ schemas, isFurther: depth === 1 })
        holders.push({ outer: schemas, holder: own[own.length - 1], depth: depth + 1 })
      }
      const hasOnlyElse = each.then === undefined && Boolean(each.else)
      if (each.if && hasOnlyElse) branches.push({ schemas: [...outer, each.if], isFurther: true })
    }
  }
  return branches
}

function ownBranchesOf(schema: Keywords): Schema[][] {
  const ofIf =
    schema.if === undefined
      ? []
      : [[schema.if, schema.then], [schema.else]].filter(
          (branch) => branch.at(-1) !== undefined && branch.at(-1) !== false,
        )
  const ofKeys = Object.entries(schema.dependentSchemas ?? {})
    .filter(([, dependent]) => dependent !== false)
    .map(([key, dependent]) => [{ required: [key] }, dependent])
  return [...ofIf, ...ofKeys].map((branch) => branch.map((each) => each ?? true))
}

const partsOfConditions = (schema: Keywords, bundle: Bundle): Keywords[] =>
  [schema.if, schema.then, schema.else, ...Object.values(schema.dependentSchemas ?? {})].flatMap((part) =>
    keywordsOf(part ?? true, bundle),
  )

/** The keys that only a condition speaks of, each with what its branches would have there. */
export function conditionalKeys(schema: Keywords, bundle: Bundle): Map<string, Schema[]> {
  const { dependentRequired = {}, dependentSchemas = {} } = schema
  const keys = new Map<string, Schema[]>()
  const mention = (key: string): void => void keys.set(key, keys.get(key) ?? [])
  for (const [key, needed] of Object.entries(dependentRequired)) [key, ...needed].forEach(mention)
  Object.keys(dependentSchemas).forEach(mention)
  for (const part of partsOfConditions(schema, bundle)) {
    for (const key of part.required ?? []) mention(key)
    for (const [key, value] of Object.entries(part.properties ?? {})) append(keys, key, value)
  }
  return keys
}

/** The same for the keys that are needed further in: by a condition or a union within a condition. */
export function innerKeys(schema: Keywords, bundle: Bundle): Map<string, Schema[]> {
  const outer = new Set(keywordsOf(schema, bundle).flatMap((each) => partsOfConditions(each, bundle)))
  const all = new Set(outer)
  for (const part of all) {
    const members = [...(part.anyOf ?? []), ...(part.oneOf ?? [])].flatMap((member) => keywordsOf(member, bundle))
    for (const each of [...partsOfConditions(part, bundle), ...members]) all.add(each)
  }
  const inner = [...all].filter((part) => !outer.has(part))
  const tests = new Set([...all].flatMap((part) => keywordsOf(part.if ?? true, bundle)))
  const schemasAt = (key: string): Schema[] =>
    inner.flatMap(({ properties = {} }) => (Object.hasOwn(properties, key) ? [properties[key]] : []))
  // A key that is only asked about may be left out, and its values have no end.
  const neededBy = (part: Keywords): string[] =>
    (part.required ?? []).filter((key) => !tests.has(part) || schemasAt(key).length > 0)
  // An object with none of their keys fits every member of a oneOf that requires nothing, and so is refused.
  const telling = [...all]
    .flatMap(({ oneOf = [] }) => oneOf.map((member) => keywordsOf(member, bundle)))
    .filter((member) => member.every(({ required = [] }) => required.length === 0))
    .flatMap((member) => member.flatMap(({ properties = {} }) => Object.keys(properties)))
  return new Map([...inner.flatMap(neededBy), ...telling].map((key) => [key, schemasAt(key)]))
}
