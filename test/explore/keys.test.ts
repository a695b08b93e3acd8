// Keys that only the code names, which explore must come up with on most seeds.
import * as x from 'exhaust-ts'
import { jsonSchema } from 'exhaust-ts/json-schema'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { constantsOf, expectReached, Line } from '../support/reach.js'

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

  test('is not asked about a long key if its pattern backtracks', () => {
    const long = constantsOf(`const has = (tags) => tags['${'a'.repeat(60)}!'] && tags.zone`)
    const Slow = z.object({ tags: z.record(z.string().regex(/^(\w+-?)*$/), z.boolean()) })
    const rows = x.explore(Slow, { constants: long, rows: 50 }).toArray()
    expect(rows.some(({ tags }) => 'zone' in tags)).toBe(true)
  })

  test('shrinks to the key that matters', () => {
    const rows = x.explore(z.object({ tags: Texts }), { constants })
    expect(() => x.check(rows, ({ tags }) => tags.stage !== 'beta')).toThrow('Smallest: { tags: { stage: "beta" } }')
  })
})

describe('a text of a well-known form', () => {
  test.for([
    [
      'JSON',
      "const message = JSON.parse(line); return message.kind === 'move' && message.to.floor > 40 && message.to.wing === 'east'",
    ],
    [
      'a query',
      "const query = new URLSearchParams(line); return query.get('sort') === 'age' && +query.get('top') === 75",
    ],
    [
      'settings',
      "const given = Object.fromEntries(line.split(';').map((each) => each.split('='))); return given['idle-for'] > 90 && 'loud' in given",
    ],
    [
      'settings that a switch reads',
      "let sum = 0; for (const [key, value] of line.split('|').map((each) => each.split(':'))) switch (key) { case 'left': case 'right': sum += value > 0 }; return sum === 2",
    ],
  ])('is %s with the keys that are read', ([, body]) => expectReached(Line, body))

  test.for([
    ['a path and a scheme', "return url.pathname.startsWith('/staff/') && url.protocol === 'ws:'"],
    ['a host and a port', "return url.hostname.endsWith('.intra.test') && url.port === '9090'"],
    ['a parameter and a fragment', "return url.searchParams.get('view') === 'raw' && url.hash === '#end'"],
  ])('is a URL with %s that are looked for', ([, body]) => {
    for (const link of [z.url(), z.string()]) expectReached(z.object({ link }), `const url = new URL(link); ${body}`)
  })

  test('is a valid one with other pieces, where the code splits it', () => {
    const Slot = z.object({ slot: z.string().regex(/^\d{3}\/\d{3}$/) })
    expectReached(Slot, "const [bay, shelf] = slot.split('/').map(Number); return bay === 62 && shelf === 418")
    const Contact = z.object({ contact: z.email() })
    expectReached(Contact, "const [box, host] = contact.split('@'); return host === 'post.test' && box.endsWith('bot')")
  })
})

test('any data has several of the keys that are read', () =>
  expectReached(
    z.object({ event: z.unknown() }),
    "return event.kind === 'move' && event.speed > 70 && event.to.wing === 'east' && event.unit === 'm'",
  ))

test('two records often have a key in common, whatever keys the code reads from one of them', () => {
  const Records = z.object({ object: z.record(z.string(), z.int()), rules: z.record(z.string(), z.boolean()) })
  const constants = constantsOf('const f = (rules) => rules.strict || rules.loose || rules.other')
  const share = ({ object, rules }) => Object.keys(rules).some((key) => key in object)
  expect(x.explore(Records, { constants }).filter(share).count()).toBeGreaterThan(200n)
})
