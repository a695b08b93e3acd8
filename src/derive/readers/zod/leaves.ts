// The Zod schemas whose values cannot be listed: what sort they take, and what their checks declare.

import { unlessLimited } from '../../../core/errors/errors.js'
import { blankFile } from '../../../core/values/blank-files.js'
import { hasIdentity, type Sort, sortOf } from '../../../core/values/plain-data.js'
import { matchesOf } from '../../../pinned/matches.js'
import { matchOf } from '../../leaves/patterns.js'
import { mergeDeclared } from '../../shapes/declared.js'
import { forUrls, inBase64 } from '../../shapes/far-ends.js'
import { nodeOf } from '../../shapes/nodes.js'
import type { Node, Shape } from '../../shapes/shape.js'
import { type Aspect, type Candidate, type Form, isInput } from '../../shapes/shape.js'
import { checksOf, declaredBy, declaredByAll } from './checks.js'
import { parsedBy } from './parsing.js'
import { declaredOfInputs } from './rewrites.js'
import type { ZodCheck, ZodSchema } from './schema.js'

const SORTS_OF_LEAVES: Readonly<Record<string, Sort>> = {
  string: 'string',
  template_literal: 'string',
  number: 'number',
  int: 'number',
  bigint: 'bigint',
  date: 'Date',
  symbol: 'symbol',
  function: 'function',
}

export function leafOfZod(schema: ZodSchema, checks: readonly ZodCheck[], aspect: Aspect): Form {
  const { def, pattern } = schema._zod
  const sort = def.coerce && isInput(aspect) ? undefined : SORTS_OF_LEAVES[def.type]
  const isAnything = def.type === 'any' || def.type === 'unknown'
  const admits = sort || isAnything ? (other: Sort) => isAnything || other === sort : undefined
  const candidatesFrom = (sample: unknown): Candidate[] => {
    if (admits?.(sortOf(sample)) === false) return []
    // Parsing may trim a string, and wraps a function.
    const parsed = parsedBy(schema, sample)
    if (parsed.length === 0) return []
    return [{ value: isInput(aspect) || hasIdentity(parsed[0]) ? sample : parsed[0], owned: false }]
  }
  const declared = mergeDeclared([
    declaredOfInputs(schema, checks),
    { patterns: def.type === 'template_literal' && pattern ? [pattern] : [] },
    { examples: def.type === 'file' ? filesFor(checks) : [] },
  ])
  return { kind: 'sampled', admits, candidatesFrom, declared, isFullyDeclared: checks.every(declaredBy) }
}

/** For a format whose options rule out its usual examples, as `z.url({ protocol: /^wss$/ })` does. */
export function withExamplesOfOptions(schema: ZodSchema, usual: Shape): Node | undefined {
  const checks = checksOf(schema).filter(({ _zod: { def } }) => def.protocol ?? def.hostname ?? def.alg)
  if (usual.kind !== 'sampled' || checks.length === 0) return undefined
  return nodeOf(() => ({
    ...usual,
    declared: mergeDeclared([usual.declared ?? {}, { examples: checks.flatMap(examplesFor) }]),
  }))
}

function examplesFor({ _zod: { def } }: ZodCheck): string[] {
  if (def.alg) return [`${forUrls(inBase64(JSON.stringify({ alg: def.alg, typ: 'JWT' })))}.e30.YWJj`]
  const some = (pattern: RegExp): string[] => [
    ...matchesOf(pattern),
    unlessLimited(() => matchOf(pattern, { extra: 1 })) ?? '',
  ]
  const schemes = def.protocol ? some(def.protocol) : ['https']
  const hosts = ['example.com', ...(def.hostname ? some(def.hostname) : [])]
  return schemes.flatMap((scheme) =>
    hosts.flatMap((host) => [`${scheme}://${host}/`, `${scheme}://user:secret@${host}:8080/a/b?c=d#e`]),
  )
}

/** A larger file is no edge worth its memory. */
const MAX_FILE = 10_000_000

/** Files of the least and the greatest size, of each type that the checks name. */
function filesFor(checks: readonly ZodCheck[]): unknown[] {
  const { minLength = 0, maxLength } = declaredByAll(checks)
  const types = checks.findLast(({ _zod }) => _zod.def.mime)?._zod.def.mime ?? ['text/plain']
  const sizes = [...new Set([minLength, minLength + 1, maxLength ?? minLength])].filter((size) => size <= MAX_FILE)
  return types.flatMap((type) => sizes.map((size) => blankFile(size, `${size}-bytes`, type)))
}
