// Codecs are told apart by `_tag` alone, since one project may hold several copies of io-ts.

import { unlessThrown } from '../../../core/errors/errors.js'
import { memoize, once } from '../../../core/memo.js'
import { sameValue } from '../../../core/values/equality.js'
import { copy, isObject, type Sort } from '../../../core/values/plain-data.js'
import { show } from '../../../core/values/show.js'
import { rememberDecoding } from '../../../core/values/twins.js'
import { STRANGER } from '../../leaves/leaf-edges.js'
import type { Test } from '../../leaves/leaves.js'
import { mergeDeclared } from '../../shapes/declared.js'
import { listedNode, nodeOf, nodeOfShape, tupleOf, withOwnValue } from '../../shapes/nodes.js'
import {
  type Aspect,
  type Candidate,
  type Form,
  isInput,
  type Opaque,
  type Property,
  type Reader,
  type Shape,
} from '../../shapes/shape.js'
import { type Codec, decodedBy, hasOwnDecoder, isCodec, isOfType, survives } from './codec.js'
import { guessesAt } from './guesses.js'
import { jsonEndOf } from './json-texts.js'
import { keysLookedUpBy } from './looked-up-keys.js'
import { guessesIn } from './names.js'
import { structureOfWrapper } from './wrappers.js'

export function readCodec(codec: Codec, aspect: Aspect, read: Reader): Shape {
  const name = String(codec.name)
  const accepts: Test = isInput(aspect)
    ? (input) => decodedBy(codec, input).length > 0
    : (value) => isOfType(codec, value)
  const form = formOf(codec, aspect, accepts, read)
  if (!form) {
    const custom = { ...customForm(codec, aspect, accepts, read), name, accepts }
    return { ...custom, farEnd: once(() => jsonEndOf(codec, custom, aspect)) }
  }
  if (aspect === 'input' && !hasOwnDecoder(codec)) return withShortForms({ ...form, name, accepts }, read)
  if (aspect === 'typed' || aspect === 'guarded' || !hasOwnDecoder(codec)) return { ...form, name, accepts }

  // It has the structure of the codec that it was copied from, but its decoder may take less, or more.
  const test: Test = isInput(aspect) ? accepts : (value) => survives(codec, value)
  const base = nodeOf(() => ({ ...form, name, accepts }))
  const own: Form = { kind: 'refinement', base, test, declared: guessesIn(name), isPrecaution: true }
  const blanks = aspect === 'input' ? [undefined, null].filter(accepts) : []
  const shape: Shape = {
    ...(blanks.length > 0
      ? { kind: 'union', members: [listedNode(name, blanks), nodeOf(() => ({ ...own, name, accepts }))] }
      : own),
    // One with a fallback takes anything.
    isPartial: isInput(aspect) && accepts(STRANGER),
    name,
    accepts,
  }
  const [fallback, again] = [0, 1].map(() => decodedBy(codec, STRANGER))
  return fallback.length > 0 && sameValue(fallback, again)
    ? { ...shape, fuller: withOwnValue(shape, fallback[0]) }
    : shape
}

/** A decoder sees `undefined` where a key of a record or the end of a tuple is missing. */
function withShortForms(inFull: Shape, read: Reader): Shape {
  const short: Form[] = []
  if (inFull.kind === 'dictionary' && inFull.needsEveryKey() && inFull.accepts({}))
    short.push({ ...inFull, needsEveryKey: () => false })
  const prefix = inFull.kind === 'array' ? (inFull.prefix ?? []) : []
  for (let length = prefix.length - 1; length >= 0 && read(prefix[length]).accepts(undefined); length--)
    short.push(tupleOf(prefix.slice(0, length)))
  if (short.length === 0) return inFull
  const { name, accepts } = inFull
  const members = [inFull, ...short].map((form) => nodeOfShape({ ...form, name, accepts }))
  return { kind: 'union', members, name, accepts, inFull }
}

/** `undefined` for a custom codec: one with no tag, an invented tag, or a known tag without its fields. */
function formOf(codec: Codec, aspect: Aspect, accepts: Test, read: Reader): Form | undefined {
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
        properties: Object.entries(props).map(([key, node]) => {
          // A decoder sees `undefined` where a key is missing.
          const optional = aspect === 'input' && !(key in {}) && read(node).accepts(undefined)
          return { key, node, optional, undefinedIsAbsent: optional, isInEveryOutput: true }
        }),
      }
    case 'PartialType':
      return isObject(props)
        ? { kind: 'struct', properties: Object.entries(props).map((entry) => partialProperty(entry, aspect)) }
        : undefined
    case 'DictionaryType':
      return isCodec(domain) && isCodec(codomain)
        ? dictionary(domain, codomain, (value) => isOfType(codec, value))
        : undefined
    case 'ArrayType':
    case 'ReadonlyArrayType':
      return isCodec(codec.type) ? { kind: 'array', element: codec.type } : undefined
    case 'TupleType':
      return Array.isArray(types) ? tupleOf(types) : undefined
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
      return {
        kind: 'refinement',
        base: codec.type,
        test: accepts,
        declared: aspect === 'typed' ? undefined : guessesIn(String(codec.name)),
      }
    case 'RecursiveType':
      // `type` is a getter that runs the definition, so it is left alone until it is needed.
      return 'type' in codec ? { kind: 'recursion', body: () => codec.type } : undefined
    default:
      return undefined
  }
}

/** `t.partial({ toString: … })` finds the inherited method in an object without that key, and rejects it. */
function partialProperty([key, node]: [string, Codec], aspect: Aspect): Property {
  const optional = !(key in {}) || Boolean(unlessThrown(() => node.is(Reflect.get({}, key))))
  return { key, node, optional, orUndefined: !isInput(aspect), undefinedIsAbsent: isInput(aspect) }
}

/** Versions of io-ts differ on which domains make keys required, and on keys outside them, so the codec is asked. */
function dictionary(key: Codec, value: Codec, accepts: (value: unknown) => boolean): Form {
  const needsEveryKey = (): boolean => !accepts({})
  const allowsKey = (name: string): boolean =>
    unlessThrown(() => key.is(name)) || accepts({ [name]: undefined }) || needsEveryKey()
  return { kind: 'dictionary', key, value, needsEveryKey, allowsKey }
}

const warningsOf = memoize((_: Codec) => new Set<string>())

function customForm(codec: Codec, aspect: Aspect, accepts: Test, read: Reader): Form {
  const opaque: Opaque = {
    guesses: once(() => guessesAt(codec)),
    decode: (input) => decodedBy(codec, input),
    survives: (value) => survives(codec, value),
    warn(warning) {
      if (warningsOf(codec).size < warningsOf(codec).add(warning).size) console.warn(`exhaust-ts: ${warning}`)
    },
  }
  const candidatesFrom = (sample: unknown): Candidate[] => {
    const asItIs: Candidate = { value: sample, owned: false }
    if (isInput(aspect)) return accepts(sample) ? [asItIs] : []
    const decoded = decodedBy(codec, sample)
      .filter(accepts)
      .map((value) =>
        // A value that must be one very object, such as a sentinel, cannot be handed out as a copy.
        sameValue(value, sample) && accepts(sample)
          ? asItIs
          : { value, owned: isObject(value) && accepts(copy(value)) },
      )
    for (const { value, owned } of decoded) if (owned) rememberDecoding(value, () => decodedBy(codec, sample)[0])
    return accepts(sample) && (aspect === 'guarded' || survives(codec, sample)) ? [...decoded, asItIs] : decoded
  }
  if (aspect === 'typed')
    return {
      kind: 'sampled',
      candidatesFrom,
      opaque: { ...opaque, structure: once(() => structureOfWrapper(codec, read)) },
    }
  // A decoder may make up an id for a missing one, which would differ from run to run.
  const isSteady = (sample: unknown): boolean => {
    const [first, second] = [0, 1].map(() => show(decodedBy(codec, sample)))
    return aspect === 'input' || first === second
  }
  const declared = mergeDeclared([{ examples: keysLookedUpBy(codec) }, guessesIn(String(codec.name))])
  return {
    kind: 'sampled',
    candidatesFrom: (sample) => candidatesFrom(sample).filter(() => isSteady(sample)),
    opaque,
    declared,
  }
}
