import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { expect, test, vi } from 'vitest'
import { refusal, thrownBy } from '../support/laws.js'

const orders = { total: x.range(-2, 7), gift: x.boolean }
const isRefund = ({ total }) => total < 0
const passes = () => true

test('the values that meet each condition are counted', async () => {
  const mustSee = { 'a refund': isRefund, 'a gift': ({ gift }) => gift }
  const result = { checked: 20, seen: { 'a refund': 4, 'a gift': 10 } }
  expect(x.check(orders, passes, { mustSee })).toEqual(result)
  expect(await x.checkAsync(orders, async () => true, { mustSee })).toEqual(result)
  expect(x.checkEquivalent(orders, passes, passes, { mustSee })).toEqual(result)
  expect(x.checkCodec(t.boolean, { mustSee: { on: Boolean } }).seen).toEqual({ on: 1 })
})

test.for([false, true])('a condition that never occurs is EMPTY, with lazy %s', (lazy) => {
  const sales = x.exhaust(orders).filter(({ total }) => total >= 0)
  const mustSee = { 'a refund': isRefund, 'the last': ({ total, gift }) => total === 7 && gift }
  expect(refusal(() => x.check(sales, passes, { mustSee, lazy }))).toMatchObject({
    code: 'EMPTY',
    message: expect.stringContaining('never saw "a refund". '),
  })
  expect(x.check(orders, passes, { mustSee, lazy }).seen['the last']).toBe(1)
})

test('a failure comes first, and a replay only counts', () => {
  const mustSee = { never: () => false }
  expect(thrownBy(() => x.check(orders, isRefund, { mustSee })).name).toBe('CheckError')
  expect(x.check(orders, passes, { mustSee, only: 0 })).toEqual({ checked: 1, seen: { never: 0 } })
})

test.for([{ a: 1 }, [passes], { a: async () => true }, { a: (order) => order.no.such }])('INVALID: %#', (mustSee) => {
  expect(refusal(() => x.check(orders, passes, { mustSee })).code).toBe('INVALID')
})

test("bail: 'shrink' stops at the first failure, and then explains it", () => {
  const property = vi.fn((n) => n < 5000 || n % 2 === 0)
  const error = thrownBy(() => x.check(x.sample(x.range(0, 1e6), 1000), property, { bail: 'shrink', isolate: 100 }))
  expect([error.failed, error.findings[0].counterexample < error.counterexample]).toEqual([1, true])
  expect(property.mock.calls.length).toBeLessThanOrEqual(Number(error.index) + 1 + 100)
})

test('an aborted check names the case that it was waiting for', async () => {
  const signal = AbortSignal.timeout(20)
  const error = await x
    .checkAsync(orders, ({ total }) => total < 0 || new Promise(() => {}), { signal })
    .catch((e) => e)
  expect(error).toBe(signal.reason)
  expect(error.message).toContain('waiting for the case { total: 0, gift: false }')
})
