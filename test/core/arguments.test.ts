// A bad argument is refused in words that name the call, the argument and what was given.
import * as x from 'exhaust-ts'
import { expect, test } from 'vitest'
import { refusal } from '../support/laws.js'

const three = x.range(1, 3)

const WITH_A_LIMIT = {
  toArray: (options) => three.toArray(options),
  count: (options) => three.count(options),
  indexOf: (options) => three.indexOf(1, options),
  includes: (options) => three.includes(1, options),
}

test.for(Object.keys(WITH_A_LIMIT))('the options of %s', (name) => {
  const messageFor = (options) => refusal(() => WITH_A_LIMIT[name](options)).message
  expect(messageFor(5)).toBe(`The options of ${name} must be an object, but is 5.`)
  expect(messageFor({ limits: 5 })).toBe(`${name} has no option "limits". Its options are: limit.`)
  for (const limit of [-1, 1.5, Number.NaN, null])
    expect(messageFor({ limit })).toBe(
      `The limit option of ${name} must be a whole number or Infinity, but is ${limit}.`,
    )
  for (const limit of [3, 3n, Number.POSITIVE_INFINITY])
    expect(WITH_A_LIMIT[name]({ limit })).toEqual(WITH_A_LIMIT[name]())
})

test.for([
  ['forEach(visit) must be a function, but is 1.', () => three.forEach(1)],
  ['map(transform) must be a function, but is 1.', () => three.map(1)],
  ['filter(keep) must be a function, but is 1.', () => three.filter(1)],
  ['flatMap(expand) must be a function, but is 1.', () => three.flatMap(1)],
  ['at(index) must be an integer, but is 0.5.', () => three.at(0.5)],
  ['at(index) must be an integer, but is 9007199254740992. Past 2^53, pass a bigint.', () => three.at(2 ** 53)],
  ['The start of slice must be an integer, but is "1".', () => three.slice('1')],
  ['The end of slice must be an integer, but is 1.5.', () => three.slice(0, 1.5)],
  ['The k of shard(k, n) must be an integer, but is null.', () => three.shard(null, 2)],
  ['The n of shard(k, n) must be an integer, but is undefined.', () => three.shard(1)],
  ['The n of shard(k, n) must be 1 or more, but is 0.', () => three.shard(1, 0)],
  ['The n of sample must be a whole number, 0 or more, but is -1.', () => x.sample(three, -1)],
  ['The seed of sample must be an integer, but is 0.5.', () => x.sample(three, 1, { seed: 0.5 })],
  ['sample has no option "sed". Its options are: seed.', () => x.sample(three, 1, { sed: 1 })],
  ['The strength of covering must be a whole number, 1 or more, but is 0.', () => x.covering(three, { strength: 0 })],
  [
    'The include option of covering must be an array or another iterable, but is 1.',
    () => x.covering(three, { include: 1 }),
  ],
  [
    'The groups option of covering must be an array or another iterable, but is 1.',
    () => x.covering(three, { groups: 1 }),
  ],
  [
    'The paths of a group of covering must be an array of paths, but is [].',
    () => x.covering(three, { groups: [{ paths: [] }] }),
  ],
  [
    'The paths of a group of covering must be an array of paths, but is ["", 1].',
    () => x.covering(three, { groups: [{ paths: ['', 1] }] }),
  ],
  ['The lazy option of check must be a boolean, but is 1.', () => x.check(three, () => true, { lazy: 1 })],
])('INVALID: %s', ([message, work]) => {
  expect(refusal(work)).toMatchObject({ code: 'INVALID', message })
})

test.for([
  ['at(3) is out of range: indices run from 0 to 2.', () => three.at(3)],
  ['at(-4) is out of range: indices run from 0 to 2.', () => three.at(-4)],
  ['at(0) is out of range: there are no values.', () => x.never.at(0)],
  ['shard(0, 2) does not exist: k runs from 1 to 2.', () => three.shard(0, 2)],
  ['shard(3, 2) does not exist: k runs from 1 to 2.', () => three.shard(3, 2)],
])('OUT_OF_RANGE: %s', ([message, work]) => {
  expect(refusal(work)).toMatchObject({ code: 'OUT_OF_RANGE', message })
})
