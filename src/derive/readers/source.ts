import { ExhaustError } from '../../core/errors/errors.js'
import { spaceIfInstance } from '../../core/instance.js'
import { List } from '../../core/spaces/list.js'
import type { Space } from '../../core/spaces/space.js'
import { pathOf } from '../../core/values/path.js'
import { isObject, isPlainObject, keysOf } from '../../core/values/plain-data.js'
import { brief } from '../../core/values/show.js'
import { withoutRepeats } from '../../core/values/value-map.js'
import { nodeFor, READ } from '../shapes/nodes.js'
import { type Aspect, isInput, type Node, type Property, type Reader, type Shape } from '../shapes/shape.js'
import { adviceOnForeign } from './foreign.js'
import { isCodec } from './io-ts/codec.js'
import { readCodec } from './io-ts/reader.js'
import { nodeOfSchema } from './io-ts/schema.js'
import type { Wire } from './wire.js'
import { overWire } from './wire.js'
import { readZod } from './zod/reader.js'
import { isZod } from './zod/schema.js'
import { asZod4, isZod3 } from './zod/version-3.js'

/** An optional field of a matrix has its source under this key. It is registered, so that each build reads the other's. */
export const OPTIONAL = Symbol.for('exhaust-ts.optional')

export const WHAT_A_SOURCE_IS =
  'Give an io-ts codec, a Zod schema, an Exhaust, an array of values, or a plain object of those. For a single value, write [value].'

export const fieldOf = (field: Node): Pick<Property, 'node' | 'optional'> =>
  isObject(field) && OPTIONAL in field ? { node: field[OPTIONAL], optional: true } : { node: field, optional: false }

/** Whether a source comes from a schema library, and so never changes. */
export const isSchema = (node: Node): node is object =>
  typeof node === 'function' || (isObject(node) && (READ in node || isCodec(node) || isZod(node) || isZod3(node)))

/** Reads any source, each node once. */
export function sourceReader(aspect: Aspect): Reader {
  const shapes = new Map<Node, Shape>()
  const read: Reader = (node, steps = '') => {
    const shape = shapes.get(node) ?? readSource(node, steps, aspect, read)
    shapes.set(node, shape)
    return shape
  }
  return read
}

const given = (name: string, space: Space): Shape => ({
  kind: 'given',
  name,
  space,
  accepts: (value) => space.has(value),
})

function readSource(node: Node, steps: string, aspect: Aspect, read: Reader): Shape {
  if (isObject(node) && READ in node) return Object(node)[READ](aspect, read)
  const space = spaceIfInstance(node)
  if (space) return given('an instance', space)
  if (Array.isArray(node)) return given('an array', new List(withoutRepeats([...node])))
  if (isCodec(node)) return readCodec(node, aspect, read)
  if (isZod(node)) return readZod(node, steps, aspect, read)
  if (isZod3(node)) return { ...read(asZod4(node), steps), kind: 'alias', base: asZod4(node) }
  const advice = fieldOf(node).optional
    ? 'is an optionalKey(), which can only be a field of a matrix.'
    : adviceOnForeign(node)
  if (advice) throw new ExhaustError('INVALID', `${subjectAt(pathOf(steps))} ${advice}`, [pathOf(steps)])
  const schema = typeof node === 'function' ? nodeOfSchema(node) : undefined
  if (schema) return { ...read(schema), kind: 'alias', base: schema }
  if (isPlainObject(node) && !lacksStructure(node) && keysOf(node).every((key) => typeof key === 'string')) {
    const properties = Object.entries(node).map(([key, field]) => ({ key, ...fieldOf(field) }))
    const { accepts } = read(nodeFor('a matrix', { kind: 'struct', properties }))
    // Overrides may replace what a matrix lists, but an input is right or wrong by it.
    return { kind: 'struct', name: 'a matrix', properties, accepts: isInput(aspect) ? accepts : () => true }
  }
  throw notASource(node, pathOf(steps))
}

/** A Decoder, Encoder, Codec or Guard from the experimental modules of io-ts. */
function lacksStructure(node: unknown): boolean {
  const methods = isObject(node) ? ['decode', 'encode', 'is'].map((key): unknown => Reflect.get(node, key)) : []
  return methods.some((method) => typeof method === 'function' && !nodeOfSchema(method))
}

const subjectAt = (path: string): string => (path ? `The source at ${path}` : 'The source')

function notASource(node: Node, path: string): ExhaustError {
  const subject = subjectAt(path)
  const message = lacksStructure(node)
    ? `${subject} looks like an io-ts Decoder, Codec or Guard, which exposes no structure to list values from. ` +
      "Derive its type, as in derive<D.TypeOf<typeof decoder>>(), or define it with io-ts/Schema or the codecs of 'io-ts' itself."
    : `${subject} is ${brief(node)}, which is no source. ${WHAT_A_SOURCE_IS}`
  return new ExhaustError('INVALID', message, [path])
}

export function readerFor(aspect: Aspect, { wire }: { readonly wire?: Wire }): Reader {
  const read = sourceReader(aspect)
  return wire ? overWire(read, wire) : read
}

/** What its library calls a source. */
export function nounFor(source: Node): string {
  const fields = isPlainObject(source) && !isSchema(source) ? Object.values(source) : []
  return [source, ...fields].some((node) => isCodec(node) || typeof node === 'function') ? 'codec' : 'schema'
}
