import { types } from 'node:util'
import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { dice } from '../support/dice.js'
import { thrownBy, upTo } from '../support/laws.js'
import { watchWarnings } from '../support/warnings.js'

const failure = (...args) => thrownBy(() => x.check(...args))
const pathsOf = ({ findings: [{ rules }] }) => Object.keys(rules[0])
const TIED = 'These only changed together, so not all of them need matter: '

const Signup = z.object({ password: z.string(), again: z.string(), age: z.int() }).refine((v) => v.password === v.again)
const opposites = x.covering(x.flags(...'pqrstu').filter(({ p, q }) => p !== q))

test('of fields that a random rule ties together, the cause names the one that is read', () => {
  for (const seed of upTo(40)) {
    const { below, pick, shuffled } = dice(seed)
    const [first, second] = shuffled([...'abcd'])
    const [partnerOf, read, least] = [shuffled(upTo(6)), pick([first, second]), 1 + below(5)]
    const fields = Object.fromEntries([...'abcd'].map((key) => [key, x.range(0, 5)]))
    const tied = x.record(fields).filter((v) => v[second] === partnerOf[v[first]])
    for (const rows of [x.covering(tied), x.sample(tied, 60)]) {
      const error = failure(rows, (v) => v[read] < least)
      expect(pathsOf(error)).toEqual([read])
      expect(error.findings[0].rules[0][read].toSorted()).toEqual(upTo(6).slice(least))
      expect(error.message).not.toContain(TIED)
    }
  }
})

test.for(['password', 'again'])('under explore too, also when the property awaits: %s', async (key) => {
  const rows = x.explore(Signup, { rows: 100 })
  expect(pathsOf(failure(rows, (v) => v[key].length < 5))).toEqual([key])
  const error = await x.checkAsync(rows, async (v) => (await v)[key].length < 5).catch((thrown) => thrown)
  expect(pathsOf(error)).toEqual([key])
})

test.for([
  ['reads both', (v) => ({ ...v })],
  ['cannot take a proxy', structuredClone],
])('where the property %s, the cause has both', ([, copy]) => {
  const { message } = failure(opposites, (v) => !(copy(v).q && v.r))
  expect(message).toContain(`Cause, going by reruns: p=false and q=true and r=true\n${TIED}p, q.\n`)
})

const users = [
  { id: 1, name: 'a', admin: false },
  { id: 2, name: 'b', admin: true },
  { id: 3, name: 'c', admin: false },
]
const digits = x.record({ a: x.range(0, 9), b: x.range(0, 9) })

test.for([
  ['a listed object', x.covering({ user: users, on: x.flags(...'pqrs') }), (v) => !v.user.admin, ['user.admin']],
  [
    'a frozen one',
    x.covering({ user: users.map(Object.freeze), on: x.flags(...'pqrs') }),
    (v) => !v.user.admin,
    ['user.admin'],
  ],
  [
    'a map',
    x.sample(
      digits.map((v) => ({ negated: -v.a, ...v })),
      20,
    ),
    (v) => v.a < 5,
    ['a'],
  ],
  ['a transform', x.explore(z.int().transform((n) => ({ twice: 2 * n, n }))), (v) => v.n < 50, ['n']],
  ['any data', x.explore(z.object({ d: z.unknown() })), ({ d }) => !Array.isArray(d) || d.length < 4, ['d[3]']],
  ['a list of objects', x.explore(z.array(z.object({ p: z.int(), q: z.int() }))), (list) => list.length < 3, ['[2]']],
  ['a record', x.explore(z.record(z.string(), z.int())), (record) => !('abc' in record), ['abc']],
])('of the parts of %s, the cause names the one that matters', ([, rows, property, paths]) => {
  expect(pathsOf(failure(rows, property))).toEqual(paths)
})

test('where the size of a record matters, no one key is named alone', () => {
  const rows = x.explore(z.record(z.string(), z.int()))
  expect(pathsOf(failure(rows, (record) => Object.keys(record).length < 3))).toHaveLength(3)
})

test('an object that is known by its identity is not put down to one field', () => {
  const rows = x.covering({ user: users, on: x.flags(...'pqrs') })
  expect(failure(rows, ({ user }) => user !== users[1]).message).toContain(TIED)
})

const wideUsers = (fields) => upTo(3).map((user) => Object.fromEntries(upTo(fields).map((i) => [`f${i}`, user])))

test.for([3, 5, 20])('of %i fields that change together and are all read, the one that matters is named', (fields) => {
  const rows = x.covering({ user: wideUsers(fields), on: x.flags(...'pqrs') })
  const paths = upTo(fields).map((i) => `user.f${i}`)
  const error = failure(rows, ({ user, on }) => !({ ...user }[`f${fields - 1}`] === 1 && on.p))
  expect(error.findings[0].rules).toEqual([{ ...Object.fromEntries(paths.map((path) => [path, [1]])), 'on.p': [true] }])
  expect(error.message).toContain(`${TIED}${paths.join(', ')}.`)
})

test('each of two ties is named, and a field that matters alone is in neither', () => {
  const twice = x.covering(
    x.flags(...'pqrstu').filter(({ p, q, s, t }) => p !== q && s !== t),
    { strength: 3 },
  )
  const error = failure(twice, ({ ...v }) => !(v.q && v.t && v.u))
  expect(error.findings[0].rules).toEqual([{ p: [false], q: [true], s: [false], t: [true], u: [true] }])
  expect(error.message).toContain(`${TIED}p, q, s, t.`)
})

test('two causes that each suffice are no tie', () => {
  const { message } = failure(x.covering(x.flags(...'pqrstu')), ({ p, q }) => p && q)
  expect(message).toMatch(/reruns: [pq]=false\nSmallest/)
})

test('a tie is settled when only rows of the check passed, and no rerun', () => {
  const warnings = watchWarnings()
  const Hashed = z.object({ a: z.int().min(0).max(999), b: z.int().min(0).max(199) })
  const rows = x.explore(
    Hashed.refine(({ a, b }) => a === (b * 37 + 11) % 1000),
    { rows: 150 },
  )
  expect(pathsOf(failure(rows, ({ b }) => b < 100))).toEqual(['b'])
  expect(warnings).toContainEqual(expect.stringContaining('used up its 150 rows'))
})

test('a tie that is too wide to list says so', () => {
  const rows = x.covering({ user: wideUsers(40), on: x.flags(...'pqrs') })
  expect(failure(rows, ({ user }) => ({ ...user }).f39 !== 1).message).toContain(', and maybe others.')
})

test('a failure that the proxy itself brings about settles nothing', () => {
  const refusesProxies = (v) => !(v.p !== undefined && v.r !== undefined && types.isProxy(v)) && !(v.q && v.r)
  expect(failure(opposites, refusesProxies).message).toContain(`${TIED}p, q.`)
  const rows = x.covering({ user: users, on: x.flags(...'pqrs') })
  expect(failure(rows, ({ user }) => user.name && [users[0], users[2]].includes(user)).message).toContain(TIED)
})

test('a field that matters alone is not said to be tied', () => {
  expect(failure(opposites, (v) => !structuredClone(v).r).message).toContain('reruns: r=true\nSmallest')
})

test('without a tie, the property only ever gets plain data', () => {
  const areProxies = new Set()
  const rows = x.covering(x.flags(...'pqrstu'))
  failure(rows, (v) => areProxies.add(types.isProxy(v)) && !v.q)
  expect([...areProxies]).toEqual([false])
})

test.for([
  ['a weekday', ({ placed }) => placed.getUTCDay() !== 0, ['placed']],
  ['a length', ({ items }) => items.length !== 2, ['items[1]', 'items[2]']],
  ['two absences', ({ note, items }) => note !== undefined || items.length > 0, ['items[0]', 'note']],
])('among a thousand rows that mostly pass, %s is named with no guess', ([, holds, paths]) => {
  const items = z.array(z.object({ sku: z.string(), quantity: z.int().min(1).max(99) }))
  const Order = z.object({ id: z.string(), total: z.number(), note: z.string().optional(), placed: z.date(), items })
  const error = failure(x.explore(Order), holds)
  expect(pathsOf(error).toSorted()).toEqual(paths)
  expect(error.message).not.toContain('a guess')
})

describe('a passing row that is far from the counterexample', () => {
  const fields = {
    ...Object.fromEntries([...'pqrs'].map((key) => [key, x.boolean])),
    a: x.range(0, 99),
    b: x.range(0, 99),
  }
  const far = { p: true, q: true, r: true, s: true, a: 37, b: 59 }
  const holds = ({ ...v }) => v.a === far.a && v.b === far.b

  test('is brought near, so that no field is named for differing by chance', () => {
    const error = failure(x.covering(fields, { strength: 1, include: [far] }), holds)
    expect(pathsOf(error).filter((path) => !'ab'.includes(path))).toEqual([])
    expect(error.message).not.toContain('a guess')
  })

  test('under explore too, where what rests on it is called a guess', () => {
    const warnings = watchWarnings()
    const few = { ...fields, a: x.range(0, 39), b: x.range(20, 59) }
    const error = failure(x.explore(few, { rows: 20, include: [far] }), holds)
    expect(pathsOf(error)).toEqual([expect.stringMatching(/^[ab]$/)])
    expect(warnings).toEqual([expect.stringContaining('used up its 20 rows')])
    expect(error.message).toContain(
      `These are a guess, made to leave out a value that did not fail in this way: ${pathsOf(error)}.`,
    )
  })
})

test('no rerun is spoken of if no other value could be run', () => {
  const Word = z.object({ word: z.string().refine((word) => word === 'a') })
  const { message } = failure(x.explore(Word, { rows: 1 }), () => false)
  expect(message).toContain('No cause can be given, as no other value near it was found to run.')
})

describe('over random schemas', () => {
  const Shape = z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('dot') }),
    z.object({ kind: z.literal('box'), width: z.int(), height: z.int() }),
  ])
  /** A schema, a condition on its values, and the paths within it that the condition depends on. */
  const FIELDS = [
    [z.int(), (n) => n > 100, /^$/],
    [z.string().optional(), (text) => text?.includes(','), /^$/],
    [Shape, ({ kind }) => kind === 'box', /^\.kind$/],
    [Shape, ({ height }) => height > 5, /^\.height$/],
    [Signup, ({ again }) => again.length > 4, /^\.again$/],
    [z.int().transform((n) => ({ negated: -n, n })), ({ n }) => n > 7, /^\.n$/],
    [z.array(z.object({ p: z.int(), q: z.int() })), (list) => list.some(({ q }) => q > 9), /^\[\d]\.q$/],
    [z.record(z.string(), z.boolean()), ({ abc }) => abc, /^\.abc$/],
  ]

  test('a cause names only paths that the property depends on', () => {
    let failures = 0
    for (const seed of upTo(30)) {
      const { some, pick, below } = dice(seed)
      const fields = some(2, 4, () => pick(FIELDS))
      const used = below(fields.length)
      const [, fails, paths] = fields[used]
      const rows = x.explore(Object.fromEntries(fields.map(([schema], i) => [`f${i}`, schema])), { rows: 100 })
      if (!rows.toArray().some((row) => fails(row[`f${used}`]))) continue
      failures++
      const named = pathsOf(failure(rows, (row) => !fails(row[`f${used}`])))
      expect(named.map((path) => path.replace(`f${used}`, ''))).toEqual([expect.stringMatching(paths)])
    }
    expect(failures).toBeGreaterThan(20)
  })
})
