import { unlessThrown } from '../../../core/errors/errors.js'
import { copy, isObject } from '../../../core/values/plain-data.js'

/** What any version of io-ts may put on a codec. */
export interface Codec {
  readonly name: string
  is(value: unknown): boolean
  decode(input: unknown): { readonly _tag: string; readonly right?: unknown; readonly left?: unknown }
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

export const isOfType = (codec: Codec, value: unknown): boolean => Boolean(unlessThrown(() => codec.is(value)))

/** What a codec decodes an input to, if it does. It only sees a copy, since some decoders change their input. */
export function decodedBy(codec: Codec, input: unknown): [unknown] | [] {
  const result = unlessThrown(() => codec.decode(copy(input)))
  return result?._tag === 'Right' ? [result.right] : []
}

/** What comes of encoding a value and decoding that. */
const roundTrip = (codec: Codec, value: unknown): [unknown] | [] =>
  unlessThrown(() => decodedBy(codec, codec.encode(copy(value)))) ?? []

/** Whether a value comes back as one of the codec's type. */
export const survives = (codec: Codec, value: unknown): boolean =>
  roundTrip(codec, value).some((back) => isOfType(codec, back))

/** io-ts binds `decode` in its constructor. A copy of a codec that was given another decoder has an unbound one. */
export const hasOwnDecoder = (codec: Codec): boolean =>
  Object.hasOwn(codec, 'decode') && !codec.decode.name.startsWith('bound ')
