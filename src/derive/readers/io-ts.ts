// Codecs are told apart by `_tag` alone, since one project may hold several copies of io-ts.

import { unlessThrown } from '../../core/refusals/errors.js'
import { sameValue } from '../../core/values/equality.js'
import { copy, isObject, type Sort } from '../../core/values/plain-data.js'
import type { Candidate, Form, Property, Shape } from '../shape.js'

/** What any version of io-ts may put on a codec. */
interface Codec {
  readonly name: string
  is(value: unknown): boolean
  decode(input: unknown): { readonly _tag: string; readonly right?: unknown }
  encode(value: unknown): unknown
  readonly _tag?: unknown
  readonly value?: unknown
  readonly keys?: unknown
  readonly props?: unknown
  readonly type?: unknown
  readonly types?: unknown
  readonly domain?: unknown
  readonly codomain?: unknown
  readonly predicate?: unknown
}

export function isCodec(value: unknown): value is Codec {
  return (
    isObject(value) &&
    ['is', 'validate', 'decode', 'encode'].every((method) => typeof Reflect.get(value, method) === 'function')
  )
}

export function readCodec(codec: Codec): Shape {
  const accepts = (value: unknown): boolean => Boolean(unlessThrown(() => codec.is(value)))
  const form = formOf(codec, accepts) ?? {
    kind: 'sampled',
    candidatesFrom: (sample) => decoded(codec, sample, accepts),
  }
  return { ...form, name: String(codec.name), accepts }
}

/** `undefined` for a custom codec: one with no tag, an invented tag, or a known tag without its fields. */
function formOf(codec: Codec, accepts: (value: unknown) => boolean): Form | undefined {
  const listed = (values: readonly unknown[]): Form => ({ kind: 'listed', values: values.filter(accepts) })
  const sampled = (admits: (sort: Sort) => boolean): Form => ({
    kind: 'sampled',
    admits,
    candidatesFrom: (value) => (accepts(value) ? [{ value, owned: false }] : []),
  })
  const { keys, props, types, domain, codomain, predicate } = codec
  switch (codec._tag) {
    case 'NeverType':
      return listed([])
    case 'NullType':
      return listed([null])
    case 'UndefinedType':
    case 'VoidType':
      return listed([undefined])
    case 'BooleanType':
      return listed([false, true])
    case 'LiteralType':
      return 'value' in codec ? listed([codec.value]) : undefined
    case 'KeyofType':
      return isObject(keys) ? listed(Object.keys(keys)) : undefined
    case 'StringType':
      return sampled((sort) => sort === 'string')
    case 'NumberType':
      return sampled((sort) => sort === 'number')
    case 'BigIntType':
      return sampled((sort) => sort === 'bigint')
    case 'FunctionType':
      return sampled((sort) => sort === 'function')
    case 'AnyArrayType':
      return sampled((sort) => sort === 'array')
    case 'AnyDictionaryType':
      return sampled((sort) => sort === 'object')
    case 'ObjectType':
      return sampled((sort) => sort === 'object' || sort === 'array')
    case 'UnknownType':
    case 'AnyType':
      return sampled(() => true)
    case 'InterfaceType':
    case 'StrictType':
      if (!isObject(props)) return undefined
      return {
        kind: 'struct',
        properties: Object.entries(props).map(([key, node]) => ({ key, node, optional: false })),
      }
    case 'PartialType':
      return isObject(props) ? { kind: 'struct', properties: Object.entries(props).map(partialProperty) } : undefined
    case 'DictionaryType':
      return isCodec(domain) && isCodec(codomain) ? dictionary(domain, codomain, accepts) : undefined
    case 'ArrayType':
    case 'ReadonlyArrayType':
      return isCodec(codec.type) ? { kind: 'array', element: codec.type } : undefined
    case 'TupleType':
      return Array.isArray(types) ? { kind: 'tuple', members: types } : undefined
    case 'UnionType':
      return Array.isArray(types) ? { kind: 'union', members: types } : undefined
    case 'IntersectionType':
      return Array.isArray(types) && types.length > 0 ? { kind: 'intersection', members: types } : undefined
    case 'ExactType':
    case 'ReadonlyType':
      return isCodec(codec.type) ? { kind: 'alias', base: codec.type } : undefined
    case 'RefinementType':
      if (!isCodec(codec.type) || typeof predicate !== 'function') return undefined
      // Other libraries put anything into `predicate`, so only `is` can be trusted.
      return { kind: 'refinement', base: codec.type, test: accepts }
    case 'RecursiveType':
      // `type` is a getter that runs the definition, so it is left alone until it is needed.
      return 'type' in codec ? { kind: 'recursion', body: () => codec.type } : undefined
    default:
      return undefined
  }
}

/** `t.partial({ toString: … })` finds the inherited method in an object without that key, and rejects it. */
function partialProperty([key, node]: [string, Codec]): Property {
  const optional = !(key in {}) || Boolean(unlessThrown(() => node.is(Reflect.get({}, key))))
  return { key, node, optional, orUndefined: true }
}

/** Versions of io-ts differ on which domains make keys required, and on keys outside them, so the codec is asked. */
function dictionary(key: Codec, value: Codec, accepts: (value: unknown) => boolean): Form {
  const needsEveryKey = (): boolean => !accepts({})
  const allowsKey = (name: string): boolean =>
    unlessThrown(() => key.is(name)) || accepts({ [name]: undefined }) || needsEveryKey()
  return { kind: 'dictionary', key, value, needsEveryKey, allowsKey }
}

/** What a custom codec makes of a sample. It only sees copies, since some decoders change their input. */
function decoded(codec: Codec, sample: unknown, accepts: (value: unknown) => boolean): Candidate[] {
  const decode = (input: () => unknown): unknown[] => {
    const result = unlessThrown(() => codec.decode(input()))
    return result?._tag === 'Right' && accepts(result.right) ? [result.right] : []
  }
  const asItIs: Candidate = { value: sample, owned: false }
  const candidates = decode(() => copy(sample)).map((value) =>
    // A value that must be one very object, such as a sentinel, cannot be handed out as a copy.
    sameValue(value, sample) && accepts(sample) ? asItIs : { value, owned: isObject(value) && accepts(copy(value)) },
  )
  const roundTrips = accepts(sample) && decode(() => codec.encode(copy(sample))).length > 0
  return roundTrips ? [...candidates, asItIs] : candidates
}
