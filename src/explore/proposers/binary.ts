// Bytes and other typed arrays, and the buffers behind them.

import type { Random } from '../../core/numbers/random.js'
import { asOwn } from '../../core/values/own-instances.js'
import { classNameOf } from '../../core/values/plain-data.js'
import type { ConstantSet } from '../../derive/options/constants.js'
import { inventNumber, NUMBER_LADDER } from '../../pinned/numbers.js'
import { pieceOf } from '../../pinned/strings.js'
import { inTurns } from '../../rows/deck.js'

/** Around the sizes of words, keys, hashes, blocks and vectors. */
const LENGTHS = [0, 1, 2, 3, 4, 7, 8, 9, 12, 15, 16, 17, 20, 24, 31, 32, 33, 48, 64, 65, 255, 256, 257, 1024]
const BYTE_VALUES = 256
const EDGE_BYTES = [0, 0xff, 0x7f, 0x80]
/** A constant that is larger than this is taken for no length. */
const MAX_LENGTH = 10_000

const OF_NUMBERS = [
  ...[Float32Array, Float64Array, Int8Array, Int16Array, Int32Array],
  ...[Uint8ClampedArray, Uint16Array, Uint32Array],
]
const OF_BIGINTS = [BigInt64Array, BigUint64Array]

/** Each holds the numbers in its own class, which wraps or rounds those that do not fit. */
type Holder = (numbers: readonly number[]) => unknown

const HOLDERS = new Map<string, Holder>([
  ['Uint8Array', (numbers) => Uint8Array.from(numbers)],
  ['Buffer', (numbers) => globalThis.Buffer?.from(numbers)],
  ['ArrayBuffer', (numbers) => asOwn(Uint8Array.from(numbers).buffer)],
  ...OF_NUMBERS.map((Class): [string, Holder] => [Class.name, (numbers) => new Class(numbers)]),
  ...OF_BIGINTS.map((Class): [string, Holder] => [Class.name, (numbers) => new Class(numbers.map(asBigint))]),
])

const asBigint = (number: number): bigint => BigInt(Number.isFinite(number) ? Math.trunc(number) : 0)

const CHANCES = { encodedText: 0.2, lengthIsConstant: 0.3, notableByte: 0.5, fromLadder: 0.5 }

const OF_BYTES = ['Uint8Array', 'Buffer', 'ArrayBuffer']

/** Each class at each length, full of each edge byte. */
export function binaryLadder(): Iterable<unknown> {
  const lists = EDGE_BYTES.flatMap((byte) => LENGTHS.map((length) => new Array<number>(length).fill(byte)))
  return inTurns([...HOLDERS.values()].map((hold) => lists.map(hold)))
}

/** Another of the class of `model`, if that is binary. The code's numbers serve as its length and as its elements. */
export function inventBinary(model: object, constants: ConstantSet, random: Random): unknown {
  const name = classNameOf(model)
  const hold = HOLDERS.get(name)
  if (!hold) return undefined
  const holdsBytes = OF_BYTES.includes(name)
  if (holdsBytes && random.chance(CHANCES.encodedText))
    return hold([...new TextEncoder().encode(pieceOf(constants, random))])

  const whole = constants.numbers.map(Number).filter((number) => Number.isInteger(number) && number >= 0)
  const named = random.chance(CHANCES.lengthIsConstant)
    ? random.pick(whole.filter((number) => number <= MAX_LENGTH))
    : undefined
  const notableBytes = [...EDGE_BYTES, ...whole.filter((number) => number < BYTE_VALUES)]
  const anyByte = (): number =>
    random.chance(CHANCES.notableByte) ? random.pick(notableBytes) : random.below(BYTE_VALUES)
  const anyNumber = (): number =>
    random.chance(CHANCES.fromLadder) ? random.pick(NUMBER_LADDER) : inventNumber({}, constants.numbers, random)
  const { length, byteLength } = Object(model)
  return hold(Array.from({ length: named ?? length ?? byteLength }, holdsBytes ? anyByte : anyNumber))
}
