// Keys that only the code names, which explore must come up with on each of three seeds.
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { constantsOf, expectReached } from '../support/reach.js'

const Texts = z.record(z.string(), z.string())

describe('a record', () => {
  test.for([
    ['after a dot', "return tags.stage === 'beta'"],
    ['in brackets', "return tags['cost-centre'] === 'lab' && tags['x-zone'].startsWith('eu-')"],
    ['with in', "return 'pinned' in tags && 'draft' in tags && !('done' in tags)"],
    ['by destructuring', "const { stage, owner } = tags; return stage === 'beta' && owner !== undefined"],
    ['in a helper', "const isBeta = (labels) => labels.stage === 'beta'; return isBeta(tags)"],
    ['with a pattern', 'return /^v\\d+-rc$/.test(tags.release)'],
  ])('has a key that is read %s', ([, body]) => expectReached(z.object({ tags: Texts }), body))

  test('has the numbers that each key is compared with', () =>
    expectReached(
      z.object({ quota: z.record(z.string(), z.int()) }),
      'return quota.disks === 17 && quota.ports === 4096',
    ))

  test('may be a Map', () =>
    expectReached(
      z.object({ quota: z.map(z.string(), z.int()) }),
      "return quota.get('disks') === 17 && quota.get('ports') === 4096",
    ))

  const constants = constantsOf("const isBeta = (tags) => tags.stage === 'beta' && tags.Owner && tags.zone")

  test.for([
    ['Zod', Texts],
    ['io-ts', t.record(t.string, t.string)],
    ['JSON Schema', jsonSchema({ type: 'object', additionalProperties: { type: 'string' } })],
  ])('of %s gets them under another name', ([, schema]) => {
    const rows = x.explore(schema, { constants }).toArray()
    expect(rows.filter(({ stage }) => stage === 'beta').length).toBeGreaterThan(10)
  })

  test('gets only the keys that its schema allows, and no more than maxLength', () => {
    const Lower = z.object({ tags: z.record(z.string().regex(/^[a-z]+$/), z.string()) })
    const rows = x.explore(Lower, { constants, maxLength: 1 })
    const keys = rows.toArray().map(({ tags }) => Object.keys(tags))
    expect(keys.flat()).toEqual(expect.arrayContaining(['stage', 'zone']))
    expect(keys.flat()).not.toContain('Owner')
    expect(Math.max(...keys.map(({ length }) => length))).toBe(1)
    expect(rows.missing).toEqual([])
  })

  test('shrinks to the key that matters', () => {
    const rows = x.explore(z.object({ tags: Texts }), { constants })
    expect(() => x.check(rows, ({ tags }) => tags.stage !== 'beta')).toThrow('Smallest: { tags: { stage: "beta" } }')
  })
})
