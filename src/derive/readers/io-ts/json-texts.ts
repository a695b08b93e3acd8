// A codec such as `JsonFromString.pipe(inner)` hides `inner` behind a text. The guesses at a codec go by objects that note
// which keys are read, and those do not survive as JSON. So they are made at a stand-in, which reads them on its behalf.

import { unlessThrown } from '../../../core/errors/errors.js'
import { sameValue } from '../../../core/values/equality.js'
import { isObject, read } from '../../../core/values/plain-data.js'
import { STRANGER } from '../../leaves/leaf-edges.js'
import { asJson, farEndOf } from '../../shapes/far-ends.js'
import { ANYTHING, nodeFor } from '../../shapes/nodes.js'
import type { Aspect, FarEnd, Shape } from '../../shapes/shape.js'
import { everywhere } from '../spies.js'
import { type Codec, decodedBy, isOfType } from './codec.js'
import { errorsFor, guessesAt } from './guesses.js'

/** What the stranger is as JSON. Next to no codec takes it. */
const ODD = -0.123456789

/** If a codec parses JSON before it judges it: the values of what it seems to judge it by. */
export function jsonEndOf(codec: Codec, shape: Shape, aspect: Aspect): FarEnd | undefined {
  const complainsOfParsed = errorsFor(codec, JSON.stringify([ODD])).some(({ value }) => typeof value !== 'string')
  if (!complainsOfParsed) return undefined
  const guesses = guessesAt(behindJson(codec)).flatMap((group) => group.slice(0, 1))
  const decode = (input: unknown): [unknown] | [] => {
    const decoded = decodedBy(codec, input)
    return decoded.every((output) => isOfType(codec, output)) ? decoded : []
  }
  const inputFor = (value: unknown): [unknown] | [] => {
    const texts = asJson(value)
    return texts.some((text) => decode(text).length > 0) ? texts : []
  }
  const last = guesses.length > 0 ? nodeFor(shape.name, { kind: 'union', members: guesses }) : ANYTHING
  return farEndOf({ last, inputFor, decode }, shape, aspect)
}

/** A codec that takes as data what `codec` takes as text. Its errors name the parts of the data that it was given. */
function behindJson(codec: Codec): Codec {
  const fields = fieldsOf(codec)
  const written = (input: unknown): unknown => {
    if (input === STRANGER) return ODD
    if (Array.isArray(input)) return input.map(written)
    if (!isObject(input)) return input
    // The guard is that of the inner codec, so it reads the tag of a union.
    const keys = new Set([...Object.keys(input), ...fields, ...keysReadBy(codec, STRANGER)])
    return Object.fromEntries(Array.from(keys, (key) => [key, written(Reflect.get(input, key))]))
  }
  const decode: Codec['decode'] = (input) => {
    const data = written(input)
    const text = JSON.stringify(data)
    const result = codec.decode(text)
    const asGiven = (actual: unknown): unknown => {
      if (sameValue(actual, JSON.parse(text))) return input
      return actual === ODD ? STRANGER : actual
    }
    const left = errorsFor(codec, text).map((error) => ({
      ...error,
      context: error.context.map((entry, depth) =>
        depth === 0 ? { ...entry, type: standIn } : { ...entry, actual: asGiven(entry.actual) },
      ),
    }))
    return { ...result, left }
  }
  const standIn = { name: codec.name, is: codec.is, encode: codec.encode, decode }
  return standIn
}

function keysReadBy(codec: Codec, value: unknown): Set<string> {
  const keys = new Set<string>()
  unlessThrown(() => codec.is(everywhere(value, keys)))
  return keys
}

/** The keys of the inner codec, if it is a struct: those that it misses, reads or is named after, and complains of. */
function fieldsOf(codec: Codec): string[] {
  const keysAtFault = (object: object): string[] =>
    errorsFor(codec, JSON.stringify(object)).flatMap(({ context }) =>
      context.length > 1 && context[1].actual === read(object, context[1].key) ? context[1].key : [],
    )
  const isRecord = keysAtFault({ [ODD]: ODD }).includes(String(ODD))
  const named = String(codec.name).match(/[\w$-]+(?=: )/g) ?? []
  const suspects = isRecord ? [] : [...keysAtFault({}), ...keysReadBy(codec, undefined), ...named]
  return keysAtFault(Object.fromEntries(suspects.map((key) => [key, ODD])))
}
