import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { thrownBy } from '../support/laws.js'

const messageOf = (source, property, options) => thrownBy(() => x.check(source, property, options)).message
const run = (code) => new Function(`return ${code}`)()

describe('rows that move with the code are replayed by value', () => {
  const Order = z.object({ total: z.int().min(0), coupon: z.string() })
  const holds = ({ total, coupon }) => coupon !== 'WELCOME' || total >= 500
  const constants = ['WELCOME', 500]

  test.for([{}, { bail: true }])('under explore, with %j', (options) => {
    const message = messageOf(x.explore(Order, { constants }), holds, options)
    expect(message).not.toContain('only:')
    const { include } = run(/add the option (.*)/.exec(message)[1])
    expect(() => x.check(x.explore(Order, { constants: [0], include, rows: 1 }), holds)).toThrow(x.CheckError)
  })

  test('under boundaries with constants, and where rows of explore cannot be traced', () => {
    const rows = x.explore(Order, { constants })
    for (const source of [x.boundaries(Order, { constants }), x.unit.flatMap(() => rows)]) {
      const message = messageOf(source, holds)
      expect(message).not.toContain('only:')
      expect(() => x.check(run(/check the source (.*)\./.exec(message)[1]), holds)).toThrow(x.CheckError)
    }
  })

  test('each list of a matrix gets its own value', () => {
    const numbers = x.explore(z.int(), { rows: 20 })
    expect(messageOf({ a: numbers, b: numbers }, ({ a, b }) => a < 1 || b < 2)).toMatch(
      /the list at a, .*include: \[1\].*\n.*the list at b, .*include: \[2\]/,
    )
  })

  test('the advice is code, or else says that there is none', () => {
    const adviceOn = (value) => messageOf(x.explore(z.any(), { include: [value], rows: 5 }), (other) => other !== value)
    expect(adviceOn(Symbol('a "b"'))).toContain('include: [Symbol("a \\"b\\"")]')
    expect(adviceOn(Symbol.for('a'))).toContain('include: [Symbol.for("a")]')
    expect(adviceOn(Symbol.iterator)).toContain('include: [Symbol.iterator]')
    expect(adviceOn(() => {})).toContain('make that value in your test')
  })
})

describe('a rule on the fields of listed objects', () => {
  const all = x.flags('a', 'b', 'c', 'd', 'e', 'f')
  const rows = [...x.covering(all)]
  const holds = ({ e, f }) => !(e && f)

  test('is about the listed values, if those are not all their combinations', () => {
    for (const [source, property] of [
      [rows, holds],
      [{ row: rows, on: x.boolean }, ({ row }) => holds(row)],
    ]) {
      const { message, findings } = thrownBy(() => x.check(source, property))
      expect([message.includes('exactly'), findings[0].exact]).toEqual([false, false])
      expect(message).toContain('among the listed values, when:')
    }
  })

  test('is exact if they are, or if it does not look into them', () => {
    const actions = [{ type: 'reset' }, { type: 'add', by: 1 }, { type: 'add', by: 2 }]
    expect(messageOf([...all], holds)).toContain('exactly when:\n  e=true and f=true')
    expect(messageOf(actions, ({ by }) => by !== 2)).toContain('exactly when')
    expect(messageOf({ row: rows, on: x.boolean }, ({ on }) => on)).toContain('exactly when:\n  on=false')
  })
})

test.for([0, 1, 2])('a cause in the sum of a list says where the list ends, and no more: seed %i', (seed) => {
  const Order = z.object({
    id: z.uuid(),
    customer: z.object({ email: z.email(), tags: z.set(z.string()) }),
    tier: z.enum(['basic', 'gold']),
    coupon: z.string().optional(),
    lines: z.array(z.object({ sku: z.string(), qty: z.int().min(1).max(99), price: z.int().min(0) })).min(1),
  })
  const due = ({ tier, coupon, lines }) =>
    lines.reduce((sum, { qty, price }) => sum + qty * price, tier === 'gold' && coupon === 'SAVE' ? -500 : 0)
  const lines = [
    { sku: 'b', qty: 3, price: 20 },
    { sku: 'c', qty: 1, price: 99 },
  ]
  const include = [{ ...x.explore(Order, { rows: 1 }).at(0), tier: 'gold', coupon: 'SAVE', lines }]
  const { findings } = thrownBy(() =>
    x.check(x.explore(Order, { constants: ['SAVE', 500], seed, include }), (o) => due(o) >= 0),
  )
  const paths = Object.keys(findings[0].rules[0])
  expect(paths.slice(0, 2)).toEqual(['tier', 'coupon'])
  expect(paths.slice(2).filter((path) => !/^lines\[(0\]\.(qty|price)|\d+\])$/.test(path))).toEqual([])
  expect(paths.length).toBeLessThanOrEqual(5)
})
