// Guesses at what a custom codec is built on: from the codecs that it exposes, and from those that its errors name
// when it is given a wrong object or array.

import { unlessThrown } from '../../../core/errors/errors.js'
import { isObject, read } from '../../../core/values/plain-data.js'
import { STRANGER } from '../../leaves/leaf-edges.js'
import { isEmptyValue } from '../../leaves/opaque.js'
import { ANYTHING, listedNode, nodeFor, openRecordOf, tupleOf } from '../../shapes/nodes.js'
import type { Form, Node } from '../../shapes/shape.js'
import { everywhere } from '../spies.js'
import { type Codec, decodedBy, isCodec } from './codec.js'
import { isValidationError, type ValidationError } from './errors.js'
import { guessesIn } from './names.js'
import { inputsFoundBlindly } from './spying.js'

/** How many of the literals in a name are tried as the tag of a union. */
const MAX_TAGS = 100

/** A codec that an error names, and the key at which it was applied. */
interface Clue {
  readonly key: string
  readonly codec: Codec
  readonly actual: unknown
}

export function guessesAt(codec: Codec): Node[][] {
  const name = String(codec.name)
  const make = (form: Form): Node => nodeFor(name, form)
  const exposed = exposedBy(codec, make)
  const [ofObjects, ofArrays] = [objectGuesses(codec, make), arrayGuesses(codec, make)]
  // The members of a union cover both objects and arrays, as does an exposed codec.
  const whole = [...exposed, ...delegatesOf(codec), ...memberGuesses(codec, make)]
  if (whole.length > 0) return [[...whole, ...ofObjects, ...ofArrays]]
  if (ofObjects.length + ofArrays.length > 0) return [ofObjects, ofArrays]
  return [inputsFoundBlindly(codec)].map((inputs) => (inputs.length > 0 ? [listedNode(name, inputs)] : []))
}

type Make = (form: Form) => Node

function exposedBy(codec: Codec, make: Make): Node[] {
  const isOther = (value: unknown): value is Codec => value !== codec && isCodec(value)
  return [...new Set(['type', ...Object.keys(codec)])].flatMap((key) => {
    const field = read(codec, key)
    if (isOther(field)) return [field, make({ kind: 'array', element: field }), make(openRecordOf(field))]
    const parts = isObject(field) ? Object.values(field) : []
    if (parts.length === 0 || !parts.every(isOther)) return []
    if (Array.isArray(field))
      return [
        make({ kind: 'union', members: parts }),
        make({ kind: 'intersection', members: parts }),
        make(tupleOf(parts)),
      ]
    const mayBeLeftOut = optionalKeysOf(codec)
    return make({
      kind: 'struct',
      properties: Object.entries(Object(field)).map(([key, node]) => ({ key, node, optional: mayBeLeftOut(key) })),
    })
  })
}

export function errorsFor(codec: Codec, input: unknown): ValidationError[] {
  const errors = unlessThrown(() => codec.decode(input).left)
  return (Array.isArray(errors) ? errors : []).filter(isValidationError)
}

/** A decoder that calls the `decode` of another passes on errors that start at that one. */
function delegatesOf(codec: Codec): Node[] {
  const roots = [STRANGER, {}, [STRANGER]]
    .flatMap((input) => errorsFor(codec, input))
    .map(({ context }): unknown => context[0].type)
  return [...new Set(roots)].filter((root) => root !== codec && isCodec(root))
}

/** The codecs that complain of an input, one level into the codec. */
function cluesFrom(codec: Codec, input: unknown): Clue[] {
  const entries = errorsFor(codec, input).flatMap(({ context }) => context[1] ?? [])
  return entries.flatMap(({ key, type, actual }) =>
    isCodec(type) && type !== codec ? { key, codec: type, actual } : [],
  )
}

function optionalKeysOf(codec: Codec): (key: string) => boolean {
  const missed = new Set(cluesFrom(codec, {}).map(({ key }) => key))
  const takesEmpty = decodedBy(codec, {}).length > 0
  return (key) => !missed.has(key) && (takesEmpty || missed.size > 0)
}

/** A union or intersection hands its whole input to each member. One with a tag does so only for a known tag. */
function memberGuesses(codec: Codec, make: Make): Node[] {
  const keysRead = new Set<string>()
  const inputs: unknown[] = [STRANGER, everywhere(STRANGER, keysRead)]
  const membersFor = (input: unknown): Codec[] =>
    cluesFrom(codec, input)
      .filter(({ actual }) => actual === input)
      .map((clue) => clue.codec)
  const members = new Set(inputs.flatMap(membersFor))
  const [tag, otherKey] = keysRead
  const bare: unknown[] = []
  if (members.size === 0 && tag !== undefined && otherKey === undefined) {
    const { examples = [], hints } = guessesIn(String(codec.name))
    for (const value of [...examples, ...(hints?.numbers ?? []), false, true].slice(0, MAX_TAGS)) {
      const named = membersFor(everywhere(STRANGER, new Set(), { [tag]: value }))
      for (const member of named) members.add(member)
      // A member with nothing but its tag has no complaint to give itself away by.
      if (named.length === 0 && decodedBy(codec, { [tag]: value }).length > 0) bare.push({ [tag]: value })
    }
  }
  const all: Node[] = [...members, ...(bare.length > 0 ? [listedNode(String(codec.name), bare)] : [])]
  if (all.length === 0) return []
  // Each member of a union is enough for the codec. Of an intersection, one that takes `{}` is not.
  const isIntersection =
    bare.length === 0 &&
    members.size > 1 &&
    (/ & /.test(outerPart(String(codec.name))) ||
      [...members].some((member) => decodedBy(member, {}).length > decodedBy(codec, {}).length))
  const [union, intersection] = [make({ kind: 'union', members: all }), make({ kind: 'intersection', members: all })]
  return isIntersection ? [intersection, union] : [union, intersection]
}

/** A name without what is between its braces. */
function outerPart(name: string): string {
  const outer = name.replace(/\{[^{}]*\}/g, '')
  return outer === name ? name : outerPart(outer)
}

function objectGuesses(codec: Codec, make: Make): Node[] {
  const keysRead = new Set<string>()
  const fields = new Map(
    cluesFrom(codec, everywhere(STRANGER, keysRead))
      .filter(({ key }) => keysRead.has(key))
      .map((clue) => [clue.key, clue.codec]),
  )
  const mayBeLeftOut = optionalKeysOf(codec)
  // A key that is read without a complaint takes anything.
  const keys = fields.size > 0 ? [...keysRead] : []
  const properties = keys.map((key) => ({ key, node: fields.get(key) ?? ANYTHING, optional: mayBeLeftOut(key) }))
  const entries = cluesFrom(codec, { a: STRANGER }).filter(({ key }) => key === 'a' && !keysRead.has(key))
  const [value, domain] = [STRANGER, 'a'].map((actual) => entries.find((clue) => clue.actual === actual)?.codec)
  return [
    ...(properties.length > 0 ? [make({ kind: 'struct', properties })] : []),
    ...(value || domain ? [make(openRecordOf(value ?? ANYTHING, domain))] : []),
  ]
}

/** A tuple complains of its missing elements too. */
function arrayGuesses(codec: Codec, make: Make): Node[] {
  const elements = cluesFrom(codec, [STRANGER]).filter(({ key, actual }) => /^\d+$/.test(key) && !Array.isArray(actual))
  const byPosition: Node[] = []
  for (const { key, codec: element } of elements) byPosition[Number(key)] = element
  const isTuple = byPosition.length > 1
  if (elements.length > 0)
    return [
      make(
        isTuple
          ? tupleOf(Array.from(byPosition, (node) => node ?? ANYTHING))
          : { kind: 'array', element: byPosition[0] },
      ),
    ]
  const takesAnyElement =
    decodedBy(codec, [STRANGER]).some((output) => !isEmptyValue(output)) && decodedBy(codec, STRANGER).length === 0
  return takesAnyElement ? [make({ kind: 'array', element: ANYTHING })] : []
}
