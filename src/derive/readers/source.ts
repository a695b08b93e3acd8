import type { Exhaust } from '../../core/exhaust.js'
import { spaceIfInstance } from '../../core/instance.js'
import { ExhaustError } from '../../core/refusals/errors.js'
import { List } from '../../core/spaces/list.js'
import type { Space } from '../../core/spaces/space.js'
import { pathOf } from '../../core/values/path.js'
import { isObject, isPlainObject, keysOf } from '../../core/values/plain-data.js'
import { brief } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import type { Node, Reader, Shape } from '../shape.js'
import { isCodec, readCodec } from './io-ts.js'
import { codecOfSchema } from './io-ts-schema.js'

/**
 * Anything that values can be listed from: an io-ts codec, an `io-ts/Schema`, an instance, an array of values,
 * or a matrix, which is a plain object of sources.
 * @example
 * const matrix = { retries: [0, 3], cached: t.boolean } satisfies Source
 */
export type Source =
  | Exhaust<unknown>
  | { readonly _A: unknown }
  | ((schemable: never) => { readonly _A: unknown })
  | readonly unknown[]
  | { readonly [key: string]: Source }

/**
 * The type of the values of an instance, or of any other source.
 * @example
 * type Bit = TypeOf<typeof boolean> // boolean
 */
export type TypeOf<S> = S extends readonly (infer T)[]
  ? T
  : S extends Iterable<infer T>
    ? T
    : S extends { readonly _A: infer T; readonly is: (value: unknown) => boolean }
      ? T
      : S extends (schemable: never) => { readonly _A: infer T }
        ? T
        : { -readonly [K in keyof S]: TypeOf<S[K]> }

/** Reads any source, each node once. */
export function sourceReader(): Reader {
  const shapes = new Map<Node, Shape>()
  return (node, steps = '') => {
    const shape = shapes.get(node) ?? readSource(node, steps)
    shapes.set(node, shape)
    return shape
  }
}

const given = (name: string, space: Space): Shape => ({
  kind: 'given',
  name,
  space,
  accepts: (value) => space.has(value),
})

function readSource(node: Node, steps: string): Shape {
  const space = spaceIfInstance(node)
  if (space) return given('an instance', space)
  if (Array.isArray(node)) return given('an array', new List(withoutRepeats([...node])))
  if (isCodec(node)) return readCodec(node)
  const codec = typeof node === 'function' ? codecOfSchema(node) : undefined
  if (isCodec(codec)) return { ...readCodec(codec), kind: 'alias', base: codec }
  if (isPlainObject(node) && !lacksStructure(node) && keysOf(node).every((key) => typeof key === 'string')) {
    const properties = Object.entries(node).map(([key, field]) => ({ key, node: field, optional: false }))
    return { kind: 'struct', name: 'a matrix', properties, accepts: () => true }
  }
  throw notASource(node, pathOf(steps))
}

/** A Decoder, Encoder, Codec or Guard from the experimental modules of io-ts. */
function lacksStructure(node: unknown): boolean {
  const methods = isObject(node) ? ['decode', 'encode', 'is'].map((key): unknown => Reflect.get(node, key)) : []
  return methods.some((method) => typeof method === 'function' && !codecOfSchema(method))
}

function notASource(node: Node, path: string): ExhaustError {
  const subject = path ? `The source at ${path}` : 'The source'
  const message = lacksStructure(node)
    ? `${subject} looks like an io-ts Decoder, Codec or Guard, which exposes no structure to list values from. ` +
      "Define the type with io-ts/Schema, or with the codecs of 'io-ts' itself."
    : `${subject} is ${brief(node)}, which is no source. Give an io-ts codec, an io-ts/Schema, an Exhaust, ` +
      'an array of values, or a plain object of those. For a single value, write [value].'
  return new ExhaustError('INVALID', message, [path])
}
