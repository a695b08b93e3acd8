import { createHook } from 'node:async_hooks'
import * as x from 'exhaust-ts'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import * as t from 'io-ts'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { refusal, thrownBy, upTo } from '../support/laws.js'

const { check, checkAsync, checkEquivalent } = x
const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('It resolved')),
    (error) => error,
  )
const boom = new Error('boom')
const raise = (error) => {
  throw error
}

afterEach(() => {
  vi.useRealTimers()
  vi.restoreAllMocks()
})

test('a failure says exactly which values fail', () => {
  const Request = t.type({
    role: t.keyof({ guest: null, member: null, admin: null }),
    owner: t.boolean,
    locked: t.boolean,
  })
  const error = thrownBy(() =>
    check(Request, (r) => !((r.role === 'guest' && r.owner) || (r.role === 'admin' && !r.owner && r.locked))),
  )
  expect(error).toBeInstanceOf(x.CheckError)
  expect(error).toMatchObject({
    name: 'CheckError',
    counterexample: { role: 'guest', owner: true, locked: false },
    index: 2n,
    failed: 3,
    checked: 12,
  })
  expect(error.message.split('\n')).toEqual([
    '3 of 12 values fail, exactly when:',
    '  role="guest" and owner=true',
    '  role="admin" and owner=false and locked=true',
    'First: { role: "guest", owner: true, locked: false }    replay with { only: 2 }',
  ])
})

test('a CheckError passes through JSON, and its fields read as ever', () => {
  const error = thrownBy(() => check(x.record({}, { n: x.range(1n, 1n) }), (value) => 'n' in value || E.left(1n)))
  expect(JSON.parse(JSON.stringify(error))).toMatchObject({ message: error.message, index: '0' })
  expect(JSON.parse(JSON.stringify({ ...error }))).toEqual({ failed: 1, checked: 2 })
  expect([error.index, error.rules, error.cause]).toEqual([0n, [{ n: [x.absent] }], 1n])
})

describe('what fails a case', () => {
  test.for([true, undefined, null, 0, '', E.right(0), () => true].map((result) => [result]))(
    '%s passes',
    async ([result]) => {
      expect([check(x.boolean, () => result), await checkAsync(x.boolean, async () => result)]).toEqual([
        { checked: 2 },
        { checked: 2 },
      ])
    },
  )

  test('an assertion object passes', () => {
    expect(check(x.boolean, (bit) => expect(bit).toBe(bit))).toEqual({ checked: 2 })
  })

  test.for([
    ['false', () => false, undefined, '{ only: 0 }'],
    ['a throw', () => raise(boom), boom, 'It threw Error: boom'],
    ['a thrown undefined', () => raise(undefined), undefined, 'It threw undefined'],
    ['a Left', () => E.left('why'), 'why', 'It returned left("why")'],
    ['an IO of a Left', () => () => E.left(1), 1, 'left(1)'],
    ['an IO that throws', () => () => raise(boom), boom, 'boom'],
  ])('%s fails', async ([, property, cause, ending]) => {
    for (const error of [
      thrownBy(() => check(x.unit, property)),
      await rejection(checkAsync(x.unit, async () => property())),
    ]) {
      expect([error.failed, error.cause, error.message.endsWith(ending)]).toEqual([1, cause, true])
    }
  })

  test('a TaskEither is run, and a function that returns itself ends', async () => {
    expect(await rejection(checkAsync(x.ordering, (n) => (n ? TE.right(n) : TE.left('zero'))))).toMatchObject({
      cause: 'zero',
      index: 1n,
      checked: 3,
    })
    const again = () => again
    expect(thrownBy(() => check(x.unit, again)).message).toContain('only returns more functions')
  })

  test('asynchronous cases run one after another', async () => {
    const events = []
    await checkAsync([1, 2], async (n) => {
      events.push(n)
      await new Promise((resolve) => setTimeout(resolve, 3 - n))
      events.push(-n)
    })
    expect(events).toEqual([1, -1, 2, -2])
  })
})

describe('options', () => {
  test('bail is the default only past 100,000 values', () => {
    const run = (count, options) => thrownBy(() => check(x.range(1, count), (n) => n !== 3 && n !== 9, options))
    expect(run(100_000)).toMatchObject({ checked: 100_000, failed: 2, rules: [{ value: [3, 9] }] })
    expect(run(100_001)).toMatchObject({
      checked: 3,
      failed: 1,
      rules: undefined,
      message: expect.stringContaining('pass { bail: false }'),
    })
    expect([run(100_001, { bail: false }).failed, run(10, { bail: true }).checked]).toEqual([2, 3])
  })

  test('only replays one index of any space', () => {
    const error = thrownBy(() => check(x.bitset(100), (bits) => !bits[99], { only: 2n ** 99n }))
    expect(error).toMatchObject({
      index: 2n ** 99n,
      checked: 1,
      rules: undefined,
      message: expect.stringContaining(`{ only: ${2n ** 99n}n }`),
    })
    expect(check(x.uint8, (n) => n === 7, { only: 7 })).toEqual({ checked: 1 })
  })

  test('onProgress rises to the total', () => {
    const reports = []
    check(x.uint16, () => true, { onProgress: (progress) => reports.push(progress) })
    expect([reports[0].checked < 65_536, reports.at(-1)]).toEqual([true, { checked: 65_536, total: 65_536 }])
  })

  test('a signal stops a sweep, even a synchronous one or one that hangs', async () => {
    expect(thrownBy(() => check(x.unit, () => true, { signal: AbortSignal.abort(boom) }))).toBe(boom)
    for (const property of [() => true, async () => true, () => new Promise(() => {})]) {
      const stopped = checkAsync(x.bitset(50), property, {
        limit: Number.POSITIVE_INFINITY,
        signal: AbortSignal.timeout(20),
      })
      expect((await rejection(stopped)).name).toBe('TimeoutError')
    }
  })

  test('fake timers do not stop a long sweep, and a synchronous property costs no promise a value', async () => {
    vi.useFakeTimers()
    let promises = 0
    const hook = createHook({ init: (_, type) => void (type === 'PROMISE' && promises++) }).enable()
    expect(await checkAsync(x.range(1, 5e6), () => true)).toEqual({ checked: 5e6 })
    hook.disable()
    expect(promises).toBeLessThan(50_000)
  })

  test.for([
    ['EMPTY', () => check([], () => true)],
    [
      'EMPTY',
      () =>
        check(
          x.boolean.filter(() => false),
          () => true,
        ),
    ],
    ['INVALID', () => check(x.unit, async () => true)],
    ['INVALID', () => check(x.unit, () => TE.left(1))],
    ['INVALID', () => check(x.unit)],
    ['INVALID', () => check(x.unit, () => true, { samples: [] })],
    ['INVALID', () => check(x.unit, () => true, { bail: 1 })],
    ['INVALID', () => check(x.unit, () => true, { signal: {} })],
    ['OUT_OF_RANGE', () => check(x.unit, () => true, { only: 1 })],
    ['LIMIT', () => check(x.uint32, () => true)],
    ['LIMIT', () => check(x.uint8, () => true, { limit: 255 })],
    ['UNBOUNDED', () => check(t.string, () => true)],
  ])('%s', ([code, work]) => {
    expect(refusal(work).code).toBe(code)
  })

  test('a source that grows between passes does not pass', () => {
    let length = 5
    const growing = x.make({ factories: () => upTo(length++), fromFactory: Number })
    expect(refusal(() => check(growing, () => true)).code).toBe('NONDETERMINISTIC')
  })

  test('a source that shrinks between passes does not pass', () => {
    let length = 5
    expect(
      refusal(() => check(x.make({ factories: () => upTo(length--), fromFactory: Number }), () => true)).code,
    ).toBe('NONDETERMINISTIC')
  })
})

test('the counterexample is as it was before the property touched it', () => {
  for (const source of [x.record({ list: x.tuple(x.literal(1)) }), [{ list: [1] }], { list: [[1]] }]) {
    const error = thrownBy(() => check(source, ({ list }) => list.push(2) === 0))
    expect([error.counterexample, error.message.includes('First: { list: [1] }')]).toEqual([{ list: [1] }, true])
  }
})

describe('checkEquivalent', () => {
  test('compares by value, on fresh inputs, and takes equal throws as equal', () => {
    const reversed = (bits) => (bits[0] ? raise(new Error('first')) : bits.reverse())
    expect(checkEquivalent(x.bitset(3), reversed, (bits) => reversed([...bits]))).toEqual({ checked: 8 })
  })

  test('shows both results where they differ', () => {
    expect(
      thrownBy(() =>
        checkEquivalent(
          x.ordering,
          (n) => n * 0,
          (n) => (n > 0 ? raise(boom) : 0),
        ),
      ).message.split('\n'),
    ).toEqual([
      '2 of 3 values fail, in 2 ways.',
      '',
      '1. 1 value, exactly when:',
      '  value=-1',
      'First: -1    replay with { only: 0 }',
      '  f gives -0',
      '  g gives 0',
      '',
      '2. 1 value, exactly when:',
      '  value=1',
      'First: 1    replay with { only: 2 }',
      '  f gives 0',
      '  g throws Error: boom',
    ])
    expect(
      thrownBy(() =>
        checkEquivalent(
          x.unit,
          () => raise(boom),
          () => boom,
        ),
      ).message,
    ).toContain('f throws Error: boom')
    expect(
      thrownBy(() =>
        checkEquivalent(
          x.unit,
          () => new URL('a:'),
          () => new URL('a:'),
        ),
      ).message,
    ).toContain('compared by identity')
    expect(
      refusal(() =>
        checkEquivalent(
          x.unit,
          async () => 1,
          async () => 1,
        ),
      ).code,
    ).toBe('INVALID')
  })
})
