import { readFileSync } from 'node:fs'
import * as x from 'exhaust-ts'
import { instrument } from 'exhaust-ts/code'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import * as z from 'zod'
import { thrownBy } from '../support/laws.js'
import { runVitest, scratchFolders } from '../support/vitest-run.js'
import { watchWarnings } from '../support/warnings.js'

const scratch = scratchFolders()
const watched = (code) => new Function(instrument(`return ${code}`, 'subject.js').code)()
const guided = { guided: true }

/** Its secrets are computed, so that no list of constants has them. */
const VAULT = `(order) => {
  const secret = (n) => (n * 7919).toString(36)
  if (order.code !== secret(3)) return 'no'
  if (!order.items.includes(secret(5))) return 'no'
  return order.total === 7919 * 13 ? 'open' : 'no'
}`
const Order = z.object({ code: z.string(), total: z.int(), items: z.array(z.string()) })

describe('a guided check', () => {
  const vault = watched(VAULT)
  const staysShut = (order) => vault(order) !== 'open'

  test.for([
    ['a schema', () => Order],
    ['a list of explore', () => x.explore(Order)],
    ['a codec', () => t.type({ code: t.string, total: t.number, items: t.array(t.string) })],
  ])('of %s puts what the code compared in place of what it saw, and shrinks the failure', ([, source]) => {
    x.check(x.explore(Order), staysShut)
    const { message, findings, checked } = thrownBy(() => x.check(source(), staysShut, guided))
    expect(findings[0].counterexample).toEqual({
      code: (3 * 7919).toString(36),
      total: 7919 * 13,
      items: [(5 * 7919).toString(36)],
    })
    expect(message).toContain(`Stopped at the first failure, after ${checked.toLocaleString('en')} of 10,000 rows.`)
    expect(message).toContain('add the option { include: [')
    expect(message).not.toContain('exactly')
  })

  test('gives an object the keys that were looked up in vain, even in a copy of it', () => {
    const read = watched("(data) => data[['c', 'fg'].join('')]?.[['de', 'ep'].join('')] === undefined")
    const { findings } = thrownBy(() =>
      x.check(z.record(z.string(), z.json()), (data) => read(structuredClone(data)), guided),
    )
    expect(Object.keys(findings[0].counterexample.cfg)).toEqual(['deep'])
  })

  test('runs only values that the schema takes, and the same ones each time', async () => {
    const schema = Order.refine(({ total, items }) => total % 2 === 0 && items.length < 3)
    const runsOf = async () => {
      const ran = []
      await x.checkAsync(schema, async (order) => void ran.push([order, await vault(order)][0]), {
        guided: { runs: 2000 },
      })
      return ran
    }
    const ran = await runsOf()
    expect(ran).toHaveLength(2000)
    expect(ran.filter((order) => !schema.safeParse(order).success)).toEqual([])
    expect(await runsOf()).toEqual(ran)
  })

  test('changes the inputs of a transform, and never its outputs', () => {
    const isSecret = watched('(text) => text === (7919).toString(36)')
    const marked = z.object({ id: z.string().transform((text) => `#${text}`) })
    const { findings } = thrownBy(() =>
      x.check(marked, ({ id }) => expect(id).toMatch(/^#/) && !isSecret(id.slice(1)), guided),
    )
    expect(findings[0].counterexample).toEqual({ id: `#${(7919).toString(36)}` })
  })

  test('compares two functions', () => {
    expect(thrownBy(() => x.checkEquivalent(Order, vault, () => 'no', guided)).message).toContain('"open"')
  })

  test('says which branches no run took: a dead one, and not a hard one', () => {
    const grade = watched(`(n) => {
      if (n === 7919 * 31) return 'hard'
      if (n > 5 && n < 3)
        return 'dead'
      const never = () => (n ? 1 : 2)
    }`)
    expect(x.check(z.int(), (n) => void grade(n), guided)).toEqual({
      checked: 10_000,
      unreached: [{ file: 'subject.js', line: 4 }],
    })
  })

  test('runs a finite source whole, once, and keeps its proof', () => {
    const both = watched('({ a, b }) => a && b')
    const flags = z.object({ a: z.boolean(), b: z.boolean() })
    expect(x.check(flags, (value) => void both(value), guided)).toEqual({ checked: 4, unreached: [] })
    expect(thrownBy(() => x.check(flags, (value) => !both(value), guided)).message).toContain(
      'exactly when:\n  a=true and b=true',
    )
  })

  test('with bail: false, goes on and counts', () => {
    const isLong = watched('(text) => text.length > 3')
    let failed = 0
    const error = thrownBy(() =>
      x.check(z.string(), (text) => !(isLong(text) && ++failed), { guided: { runs: 500 }, bail: false, isolate: 0 }),
    )
    expect([error.checked, error.failed]).toEqual([500, failed])
  })

  test.for([
    ['no instrumented code ran', Order, guided],
    ['no instrumented code ran', x.boolean, guided],
    ['with lazy', Order, { ...guided, lazy: true }],
    ['with only', Order, { ...guided, only: 0 }],
    ['as it is', x.explore(Order).map(Object), guided],
    ['runs', Order, { guided: { runs: 0 } }],
  ])('is refused, saying "%s"', ([message, source, options]) => {
    expect(thrownBy(() => x.check(source, () => true, options))).toMatchObject({
      code: 'INVALID',
      message: expect.stringContaining(message),
    })
  })
})

describe('under vitest', () => {
  const files = {
    'src/vault.ts': `type Order = { code: string; total: number; items: string[] }\nexport const vault: (order: Order) => string = ${VAULT}\nexport function fail(n: number): void {\n  if (n > 0) throw new Error('here')\n}`,
    'node_modules/tiny/package.json': '{ "type": "module", "main": "index.js" }',
    'node_modules/tiny/index.js': 'export const isOdd = (n) => (n % 2 ? true : false)',
    'a.test.ts': `import { writeFileSync } from 'node:fs'
      import { testAll } from 'exhaust-ts/vitest'
      import { isOdd } from 'tiny'
      import { afterAll, test } from 'vitest'
      import * as z from 'zod'
      import { fail, vault } from './src/vault'
      const Order = z.object({ code: z.string(), total: z.int(), items: z.array(z.string()) })
      const ran = []
      testAll(Order, { guided: true })('shut', async (order) => vault(order) !== 'open')
      testAll(z.int(), { guided: { runs: 300 } })('package', (n) => void ran.push(n, isOdd(n)))
      test('line', () => fail(1))
      afterAll(() => writeFileSync('ran.txt', ran.join()))`,
  }

  test('the plugin instruments folders and packages, and each shard has its own runs', async () => {
    const folders = [scratch(files), scratch(files)]
    const plugin = { instrument: ['src/**', 'tiny'] }
    const [{ tests, output }] = await Promise.all(
      folders.map((folder, i) => runVitest(folder, { plugin, env: { EXHAUST_SHARD: `${i + 1}/2` } })),
    )
    expect(tests.map(({ failure }) => failure)).toEqual([
      expect.stringContaining('total: 102947'),
      '',
      expect.stringContaining('src/vault.ts:9:20'),
    ])
    expect(output).toContain('2 of 2 branches were reached')
    const [first, second] = folders.map((folder) => readFileSync(`${folder}/ran.txt`, 'utf8'))
    expect(first).not.toBe(second)
  })
})

test.for([40, 50, 51, 400])('a part with no value is warned of once, in %i guided runs', (runs) => {
  const warnings = watchWarnings()
  const isLarge = watched('({ n }) => n > 3')
  const Coupon = z.string().refine((code) => code === 'q9#x7')
  x.check(z.object({ n: z.int(), coupon: Coupon.optional() }), (order) => void isLarge(order), { guided: { runs } })
  expect(warnings).toEqual([expect.stringContaining('coupon: the optional key')])
})
