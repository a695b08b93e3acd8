// The codecs of io-ts-types hide the codecs that they wrap. A name says which wrapper to suspect, and proves nothing. So
// the inner codec is recovered from errors, and has to give the very same name when it is wrapped again:
//
//   Set<("a" | boolean)>   an error for [stranger] holds the codec of the elements, which is named ("a" | boolean)

import { unlessThrown } from '../../../core/errors/errors.js'
import { sameValue } from '../../../core/values/equality.js'
import { isMap, isObject, isSet } from '../../../core/values/plain-data.js'
import { commonSamples } from '../../leaves/common-samples.js'
import { STRANGER } from '../../leaves/leaf-edges.js'
import { listedNode, nodeFor } from '../../shapes/nodes.js'
import type { Form, Node, Reader, Shape } from '../../shapes/shape.js'
import { type Codec, decodedBy, isCodec, isOfType } from './codec.js'
import { errorsFor, guessesAt } from './guesses.js'
import { keysLookedUpBy } from './looked-up-keys.js'

/** A guess at a codec, with each name that io-ts would give a codec that is built so. */
interface Rebuilt {
  readonly node: Node
  readonly names: readonly string[]
}

/** A guess and its codec have to agree on these. */
const TRIED: readonly unknown[] = [
  ...commonSamples.filter((sample) => !isObject(sample)),
  'true',
  'false',
  [],
  {},
  [STRANGER],
]

/** A node with the values of an Option, Set, Map, non-empty array or boolean that hides behind a custom codec. */
export function structureOfWrapper(codec: Codec, read: Reader): Node | undefined {
  const base = proved(codec, wrapperGuesses(codec, read), read)
  const test = (value: unknown): boolean => isOfType(codec, value)
  return base && nodeFor(codec.name, { kind: 'refinement', base, test, isPrecaution: true })
}

function proved(codec: Codec, guesses: readonly Rebuilt[], read: Reader): Node | undefined {
  const agrees = (node: Node): boolean => TRIED.every((value) => read(node).accepts(value) === isOfType(codec, value))
  return guesses.find(({ node, names }) => names.includes(codec.name) && agrees(node))?.node
}

function wrapperGuesses(codec: Codec, read: Reader): Rebuilt[] {
  const rebuilt = (form: Form, name: string): Rebuilt => ({
    node: nodeFor(name, form),
    names: [name, `Readonly${name}`],
  })
  const booleans = (name: string, no: unknown, yes: unknown): Rebuilt[] =>
    decodedBy(codec, no)[0] === false && decodedBy(codec, yes)[0] === true ? [rebuilt(BOOLEAN, name)] : []
  const guesses = [
    ...booleans('BooleanFromString', 'false', 'true'),
    ...booleans('BooleanFromNumber', 0, 1),
    ...optionGuess(codec, read),
  ]

  const element: unknown = errorsFor(codec, [STRANGER])[0]?.context[1]?.type
  if (!isCodec(element)) return guesses
  guesses.push(rebuilt({ kind: 'array', element, minLength: 1 }, `NonEmptyArray<${element.name}>`))
  if (isSet(decodedBy(codec, [])[0]))
    guesses.push(rebuilt({ kind: 'collection', key: element }, `Set<${element.name}>`))
  const [key, value] = Array.isArray(element.types) ? element.types : []
  if (isMap(decodedBy(codec, [])[0]) && isCodec(key) && isCodec(value))
    guesses.push(rebuilt({ kind: 'collection', key, value }, `Map<${key.name}, ${value.name}>`))
  return guesses
}

const BOOLEAN: Form = { kind: 'listed', values: [false, true] }

/** `optionFromNullable` hands its input on as it is, so no error holds the inner codec: only those inside that one. */
function optionGuess(codec: Codec, read: Reader): Rebuilt[] {
  const name = /^Option<(.*)>$/s.exec(codec.name)?.[1]
  if (name === undefined || !sameValue(decodedBy(codec, null), [{ _tag: 'None' }])) return []
  const inner: Codec = {
    name,
    is: (value) => codec.is({ _tag: 'Some', value }),
    encode: (value) => codec.encode({ _tag: 'Some', value }),
    decode(input) {
      const result = codec.decode(input)
      return { ...result, right: Object(result.right).value }
    },
  }
  const value = proved(inner, [...wrapperGuesses(inner, read), ...plainGuesses(inner, read)], read)
  if (!value) return []
  const members = [{ _tag: ['None'] }, { _tag: ['Some'], value }].map((fields) => structOf(codec.name, fields))
  return [{ node: nodeFor(codec.name, { kind: 'union', members }), names: [codec.name] }]
}

function structOf(name: string, fields: object): Node {
  const properties = Object.entries(fields).map(([key, node]) => ({ key, node, optional: false }))
  return nodeFor(name, { kind: 'struct', properties })
}

/** Guesses that the codec is one of io-ts's own. */
function plainGuesses(codec: Codec, read: Reader): Rebuilt[] {
  const listed = (values: readonly unknown[]): Rebuilt => ({
    node: listedNode(codec.name, values),
    names: [values.map((value) => JSON.stringify(value)).join(' | ')],
  })
  const literal = unlessThrown((): unknown => JSON.parse(codec.name))
  const containers = guessesAt(codec)
    .flat()
    .filter((node) => !isCodec(node))
  return [
    { node: nodeFor('boolean', BOOLEAN), names: ['boolean'] },
    listed(keysLookedUpBy(codec)),
    ...(isObject(literal) ? [] : [listed([literal])]),
    ...containers.flatMap((node) => rebuiltFrom(read(node), codec, read) ?? []),
  ].map(({ node, names }) => ({ node, names: names.flatMap((name) => [name, `Readonly<${name}>`]) }))
}

function rebuiltFrom(guess: Shape, codec: Codec, read: Reader): Rebuilt | undefined {
  const nameOf = (node: Node): string => read(node).name
  const named = (form: Form, ...names: string[]): Rebuilt => ({ node: nodeFor(codec.name, form), names })
  switch (guess.kind) {
    case 'struct': {
      const fields = guess.properties.map(({ key, node }) => `${key}: ${nameOf(node)}`).join(', ')
      const optional = /^(Readonly<)?Partial</.test(codec.name)
      const properties = guess.properties.map(({ key, node }) => ({ key, node, optional, orUndefined: optional }))
      const names = [`{ ${fields} }`, `{| ${fields} |}`].flatMap((name) => [name, `Partial<${name}>`])
      return named({ kind: 'struct', properties }, ...names)
    }
    case 'array': {
      if (guess.prefix) return named(guess, `[${guess.prefix.map(nameOf).join(', ')}]`)
      return named(guess, `Array<${nameOf(guess.element)}>`, `ReadonlyArray<${nameOf(guess.element)}>`)
    }
    case 'intersection':
      return named(guess, `(${guess.members.map(nameOf).join(' & ')})`)
    case 'union': {
      const members = guess.members.flatMap((member) =>
        isCodec(member) ? [member] : bareMembers(read(member), codec.name),
      )
      const written = members.toSorted((a, b) => codec.name.indexOf(nameOf(a)) - codec.name.indexOf(nameOf(b)))
      const fitting = [members, written].find((order) => codec.name.includes(order.map(nameOf).join(' | '))) ?? members
      return named({ kind: 'union', members: fitting }, `(${fitting.map(nameOf).join(' | ')})`)
    }
    default:
      return undefined
  }
}

/** The members of a union that have nothing but their tag, and so are in no error. */
function bareMembers(listed: Shape, unionName: string): Node[] {
  return (listed.kind === 'listed' ? listed.values : []).map((member) => {
    const [[key, tag]] = Object.entries(Object(member))
    const field = `${key}: ${JSON.stringify(tag)}`
    return structOf(unionName.includes(`{| ${field} |}`) ? `{| ${field} |}` : `{ ${field} }`, { [key]: [tag] })
  })
}
