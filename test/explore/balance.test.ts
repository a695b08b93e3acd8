import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import * as z from 'zod'
import { upTo } from '../support/laws.js'

const SEEDS = [0, 1, 2]
const keyed = (count, make) => Object.fromEntries(upTo(count).map((i) => [`k${i}`, make(i)]))

function warnings() {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  onTestFinished(() => warn.mockRestore())
  return warn.mock.calls
}

describe('the parts that no row has', () => {
  const Tagged = z.union(upTo(12).map((tag) => z.object({ tag: z.literal(tag), text: z.string() })))

  test('are named in a warning when the rows are too few', () => {
    const warned = warnings()
    const rows = x.explore(Tagged, { rows: 9 })
    const tags = new Set(Array.from(rows, ({ tag }) => tag))
    const named = Array.from(warned[0][0].matchAll(/member (\d+)/g), ([, position]) => position - 1)
    expect(warned).toEqual([[expect.stringContaining(`used up its 9 rows before it drew ${12 - tags.size} parts`)]])
    expect([named.length > 0, named.filter((tag) => tags.has(tag)), rows.missing]).toEqual([true, [], []])
  })

  test('are none when the rows are enough', () => {
    const warned = warnings()
    const tags = new Set(Array.from(x.explore(Tagged, { rows: 30 }), ({ tag }) => tag))
    expect([tags.size, warned]).toEqual([12, []])
  })

  test('go unmentioned when one example is asked for', () => {
    const warned = warnings()
    expect([x.explore(Tagged, { rows: 1 }).count(), warned]).toEqual([1n, []])
  })

  test('do not take in one that an included value has', () => {
    const token = btoa('secret')
    const Login = z.object({
      user: z.string(),
      token: z
        .string()
        .refine((text) => text === token)
        .optional(),
    })
    expect(x.explore(Login, { include: [{ user: 'a', token }] }).missing).toEqual([])
  })
})

const objectOf = (properties) => ({ type: 'object', properties })

test('a part is reached though it was first met where no valid value can have it', () => {
  const section = objectOf(keyed(20, () => objectOf(keyed(20, () => objectOf({ on: { type: 'boolean' } })))))
  const warned = warnings()
  const sections = keyed(4, () => structuredClone(section))
  const source = jsonSchema({ ...objectOf(sections), oneOf: Object.keys(sections).map((key) => ({ required: [key] })) })
  expect([x.explore(source).missing, warned]).toEqual([[], []])
})

describe('the other fields are combined where the only text is', () => {
  const fields = { plan: z.enum(['free', 'team', 'pro']), trial: z.boolean(), yearly: z.boolean() }
  const note = z.string()
  test.for([
    ['absent', z.object({ ...fields, note: note.optional() })],
    ['null', z.object({ ...fields, note: note.nullable() })],
    ['absent with a number', z.object({ ...fields, note: note.optional(), seats: z.int().optional() })],
    ['in another member', z.union([z.object({ note }), z.object(fields)])],
  ])('%s', ([, source]) => {
    for (const seed of SEEDS) {
      const bare = [...x.explore(source, { seed })].filter((row) => (row.note ?? row.seats) === undefined)
      expect(bare.length).toBe(3 * 2 * 2)
    }
  })
})
