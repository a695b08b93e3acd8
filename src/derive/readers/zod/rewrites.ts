// A check such as `trim` or `overwrite` changes the value. The checks after it speak of what it gives, and not of what goes in.

import { slice } from '../../../core/spaces/slice.js'
import { sameValue } from '../../../core/values/equality.js'
import { withoutRepeats } from '../../../core/values/value-map.js'
import { examplesOfFormat } from '../../leaves/formats.js'
import { matchOf } from '../../leaves/patterns.js'
import { listOf } from '../../results/probes.js'
import { declaredValues, isFiniteNumber, mergeDeclared } from '../../shapes/declared.js'
import { listedNode, nodeOf } from '../../shapes/nodes.js'
import type { Declared, Shape, ShapeOf } from '../../shapes/shape.js'
import { checksOf, declaredByAll } from './checks.js'
import { checkedBy, parsedBy } from './parsing.js'
import type { ZodCheck, ZodSchema } from './schema.js'

const rewrites = ({ _zod: { def } }: ZodCheck): boolean => def.check === 'overwrite'

export const isRewritten = (schema: ZodSchema): boolean => checksOf(schema).some(rewrites)

/** What the checks before a rewrite declare, with the bounds after it as hints. */
function declaredBeforeRewrite(checks: readonly ZodCheck[]): Declared {
  const { min, max, above, below } = declaredByAll(checks)
  const numbers = [min, max, above, below].filter(isFiniteNumber).map(Number)
  return mergeDeclared([
    declaredByAll(checks.slice(0, checks.findIndex(rewrites))),
    { hints: { numbers, patterns: [], words: [] } },
  ])
}

/** Later bounds hold for the inputs too, if the rewrite leaves the numbers at those bounds as they are. */
export function declaredOfInputs(schema: ZodSchema, checks: readonly ZodCheck[]): Declared {
  const all = declaredByAll(checks)
  if (!checks.some(rewrites) || schema._zod.def.type === 'string') return all
  const later = declaredByAll(checks.slice(checks.findIndex(rewrites)))
  const write =
    schema._zod.def.type === 'bigint'
      ? BigInt
      : schema._zod.def.type === 'date'
        ? (time: number | bigint) => new Date(Number(time))
        : Number
  const bounds = [later.min, later.max, later.above, later.below].filter(isFiniteNumber).map((bound) => write(bound))
  const isKept = bounds.every((bound) => sameValue(checkedBy(checks.filter(rewrites), bound), [bound]))
  return isKept ? all : declaredBeforeRewrite(checks)
}

/** So many of a leaf's texts are respelled. */
const MOST_RESPELLED = 20

/** The inputs of a leaf, and those that only pass once they have been rewritten. */
export function withRewrittenInputs(schema: ZodSchema, usual: ShapeOf<'sampled'>): Shape {
  const { name, accepts, declared = {} } = usual
  if (schema._zod.def.type !== 'string') {
    const others = nodeOf(() => ({ ...usual, declared: declaredBeforeRewrite(checksOf(schema)) }))
    const isBounded = (each: Declared): boolean =>
      declaredValues(schema._zod.def.type === 'bigint' ? 'bigint' : 'number', each) !== undefined
    const hasOthers =
      isBounded(declared) && !sameValue(declared.hints?.numbers, declaredBeforeRewrite(checksOf(schema)).hints?.numbers)
    return hasOthers ? { ...usual, isPartial: true, fuller: others } : usual
  }
  const finite = declaredValues('string', declared)
  const texts = finite
    ? listOf(slice(finite.space, 0n, BigInt(MOST_RESPELLED))).map(String)
    : [
        ...(declared.formats ?? []).flatMap(examplesOfFormat),
        ...(declared.patterns ?? []).map((pattern) => matchOf(pattern)),
      ]
  const respelled = texts
    .flatMap((text) => [text.toLowerCase(), text.toUpperCase(), ` ${text} `, text.normalize('NFD')])
    .filter((text) => parsedBy(schema, text).some((output) => output !== text))
  if (respelled.length === 0) return usual
  const members = [nodeOf(() => usual), listedNode(name, withoutRepeats(respelled))]
  // Only a list that would pass for whole is changed: users store the others, and explore adds to those.
  if (finite) return { kind: 'union', members, name, accepts, isPartial: true, inFull: usual }
  return {
    ...usual,
    fuller:
      usual.fuller ??
      nodeOf(() => ({ ...usual, declared: mergeDeclared([declared, { examples: [...texts, ...respelled] }]) })),
  }
}
