// A schema that a function hides, as in `z.unknown().transform(…)`, shows in the issues that the function passes on:
//
//   given a symbol                "expected an object"          so it is a struct
//   given a symbol at every key   "id: expected a string", …    so these are its keys
//   given {}                      "id: expected a string"       so id is required
//
// A wrong guess costs nothing, as the schema has the last word on each value.

import { once } from '../../../core/memo.js'
import type { Sort } from '../../../core/values/plain-data.js'
import { ANY_STRING, anyOf, listedNode, nodeFor, nodeOf } from '../../shapes/nodes.js'
import type { Form, Node, Property } from '../../shapes/shape.js'
import { everywhere } from '../spies.js'
import type { Issue } from './parsing.js'

/** The issues that a value gives rise to at some place, with paths that start there. */
type Complaints = (value: unknown) => readonly Issue[]

/** A hidden schema may be recursive. Optional keys are followed so deep, and required ones three times as deep. */
const OPTIONAL_DEPTH = 2
const REQUIRED_DEPTH = 3 * OPTIONAL_DEPTH

const SORTS: Readonly<Partial<Record<string, Sort>>> = {
  string: 'string',
  number: 'number',
  int: 'number',
  bigint: 'bigint',
  date: 'Date',
}

const NAME = 'what the transform complains of'

const isAtRoot = ({ path = [] }: Issue): boolean => path.length === 0

/** What the issues say that a transform takes, if they say anything. */
export function guessesFrom(complaintsOf: Complaints): Node[] {
  const isTelling = complaintsOf(Symbol()).some(({ code = '' }) => /^invalid_(type|union|value)$/.test(code))
  return isTelling ? [guessAt(complaintsOf, 0)] : []
}

function guessAt(complaintsOf: Complaints, depth: number): Node {
  const node = once(() => nodeFor(NAME, formAt(complaintsOf, depth)))
  return nodeOf((_, read) => read(node()))
}

function formAt(complaintsOf: Complaints, depth: number): Form {
  const form = formWithoutNull(complaintsOf, depth)
  // `nullable` leaves no trace in an issue.
  const isNullable = complaintsOf(null).length === 0
  return isNullable ? { kind: 'union', members: [listedNode('null', [null]), nodeFor(NAME, form)] } : form
}

function formWithoutNull(complaintsOf: Complaints, depth: number): Form {
  const { errors = [], values, expected = '' } = complaintsOf(Symbol()).find(isAtRoot) ?? {}
  if (errors.length === 0) return values ? { kind: 'listed', values } : formOfType(expected, complaintsOf, depth)
  const ofMember =
    (position: number): Complaints =>
    (value) =>
      complaintsOf(value).find((issue) => isAtRoot(issue) && issue.errors)?.errors?.[position] ?? []
  return { kind: 'union', members: errors.map((_, position) => guessAt(ofMember(position), depth)) }
}

function formOfType(type: string, complaintsOf: Complaints, depth: number): Form {
  if (type === 'boolean') return { kind: 'listed', values: [false, true] }
  if (type === 'array' && depth < REQUIRED_DEPTH)
    return {
      kind: 'array',
      element: guessAt(
        below(0, (item) => complaintsOf([item])),
        depth + 1,
      ),
    }
  if (type === 'object' && depth < REQUIRED_DEPTH) return structAt(complaintsOf, {}, depth)
  if (type === 'record' && depth < REQUIRED_DEPTH) {
    const value = guessAt(
      below('key', (item) => complaintsOf({ key: item })),
      depth + 1,
    )
    return { kind: 'dictionary', key: ANY_STRING, value, needsEveryKey: () => false, allowsKey: () => true }
  }
  return leafOfType(type, complaintsOf)
}

function leafOfType(type: string, complaintsOf: Complaints): Form {
  const leaf = anyOf((sort) => sort === (SORTS[type] ?? sort))
  const base = nodeFor(NAME, leaf)
  if (type === 'number' && complaintsOf(0.5).some(({ expected }) => expected === 'int'))
    return { kind: 'refinement', base, test: Number.isInteger, declared: { isInteger: true } }
  const format = type === 'string' ? complaintsOf('?').find((issue) => issue.format)?.format : undefined
  if (format === undefined) return leaf
  return { kind: 'refinement', base, test: (text) => complaintsOf(text).length === 0, declared: { formats: [format] } }
}

/** `tags` are the values of discriminators, without which a union says nothing of its other keys. */
function structAt(complaintsOf: Complaints, tags: Readonly<Record<string, unknown>>, depth: number): Form {
  const keysIn = (issues: readonly Issue[]): string[] => [
    ...new Set(issues.flatMap(({ path = [] }) => path.slice(0, 1).map(String))),
  ]
  const missed = complaintsOf({ ...tags })
  const { discriminator = '', options = [] } = missed.find((issue) => issue.discriminator) ?? {}
  if (options.length > 0 && !Object.hasOwn(tags, discriminator)) {
    const members = options.map((tag) =>
      nodeFor(NAME, structAt(complaintsOf, { ...tags, [discriminator]: tag }, depth)),
    )
    return { kind: 'union', members }
  }
  const required = keysIn(missed)
  const crowded = new Proxy(everywhere(Symbol(), new Set(), tags), { has: () => true })
  const all = keysIn(complaintsOf(crowded))
  const followed = new Set(depth < OPTIONAL_DEPTH ? [...all, ...required] : required)
  const fields = [...followed].map((key): Property => {
    const atKey = below(key, (value) => complaintsOf({ ...tags, [key]: value }))
    return { key, node: guessAt(atKey, depth + 1), optional: !required.includes(key) }
  })
  const ofTags = Object.entries(tags).map(([key, tag]) => ({ key, node: listedNode(key, [tag]), optional: false }))
  return { kind: 'struct', properties: [...ofTags, ...fields], unreadKeys: all.filter((key) => !followed.has(key)) }
}

const below =
  (key: string | number, complaintsOf: Complaints): Complaints =>
  (value) =>
    complaintsOf(value).flatMap(({ path = [], ...issue }) => (path[0] === key ? { ...issue, path: path.slice(1) } : []))
