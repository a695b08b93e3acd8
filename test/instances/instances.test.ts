import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { expectLawful, expectLawfulAtSpots, refusal, upTo } from '../support/laws.js'

const integers = (min, count) => upTo(count).map((i) => min + i)

test.for([
  ['boolean', [false, true]],
  ['unit', [undefined]],
  ['never', []],
  ['ordering', [-1, 0, 1]],
  ['int8', integers(-128, 256)],
  ['uint8', integers(0, 256)],
  ['int16', integers(-32_768, 65_536)],
  ['uint16', integers(0, 65_536)],
  ['ascii', upTo(128).map((code) => String.fromCharCode(code))],
])('%s', ([name, model]) => {
  expectLawful(() => Reflect.get(x, name), model)
})

test('int32 and uint32', () => {
  for (const instance of [x.int32, x.uint32]) expectLawfulAtSpots(instance, 2n ** 32n, Number.isInteger)
  expect([x.int32.at(0), x.int32.at(-1), x.uint32.at(0), x.uint32.at(-1)]).toEqual([
    -2_147_483_648, 2_147_483_647, 0, 4_294_967_295,
  ])
})

test('range', () => {
  expectLawful(() => x.range(-3, 7, 3), [-3, 0, 3, 6])
  expectLawful(() => x.range(-0, 0), [0])
  expectLawful(
    () => x.range(2n ** 64n, 2n ** 64n + 4n, 2n),
    [0n, 2n, 4n].map((n) => 2n ** 64n + n),
  )
  expect([-6, -0, 1, 0.5, 9, 3n, '3', Number.NaN].filter((value) => x.range(-3, 7, 3).includes(value))).toEqual([])
})

test.for([[0.5, 2], [2, 1], [0, 1n], [0, 5, 0], [0, 5, -1], [0, Number.POSITIVE_INFINITY], [0, 2 ** 53], []])(
  'range(%s, %s, %s) is refused',
  (args) => {
    expect(refusal(() => x.range(...args)).code).toBe('INVALID')
  },
)

test('float16 is every value of IEEE 754 binary16', () => {
  const subnormal = upTo(1024).map((fraction) => 2 ** -14 * (fraction / 1024))
  const normal = integers(-14, 30).flatMap((exponent) =>
    upTo(1024).map((fraction) => 2 ** exponent * (1 + fraction / 1024)),
  )
  const positive = [...subnormal, ...normal, Number.POSITIVE_INFINITY]
  const model = [...positive.map((n) => -n).reverse(), ...positive, Number.NaN]
  expect(model).toHaveLength(63_491)
  expectLawful(() => x.float16, model)
  expect([0.1, 65_505, 2 ** -25, '1'].filter((value) => x.float16.includes(value))).toEqual([])
})

test('float32', () => {
  expectLawfulAtSpots(x.float32, 4_278_190_083n, (n) => Object.is(Math.fround(n), n))
  const largest = (2 - 2 ** -23) * 2 ** 127
  const zero = x.float32.indexOf(0)
  expect([...x.float32.slice(0, 2), ...x.float32.slice(zero - 2n, zero + 2n), ...x.float32.slice(-3)]).toEqual([
    Number.NEGATIVE_INFINITY,
    -largest,
    -(2 ** -149),
    -0,
    0,
    2 ** -149,
    largest,
    Number.POSITIVE_INFINITY,
    Number.NaN,
  ])
  expect(x.float32.includes(0.1)).toBe(false)
})

test('char skips the surrogates', () => {
  expectLawfulAtSpots(x.char, 1_112_064n, (letter) => letter.isWellFormed())
  expect([...x.char.slice(0xd7ff, 0xd801), x.char.at(-1)]).toEqual(['\ud7ff', '\ue000', '\u{10ffff}'])
  expect(['\ud800', '', 'ab', 97].filter((value) => x.char.includes(value))).toEqual([])
})
