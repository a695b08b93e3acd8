import * as x from 'exhaust-ts'
import * as E from 'fp-ts/lib/Either.js'
import * as TE from 'fp-ts/lib/TaskEither.js'
import { expect, test } from 'vitest'
import { refusal, thrownBy } from '../support/laws.js'

const source = { vip: x.boolean, n: x.range(1, 100) }

class Fee {
  constructor(cents) {
    this.cents = cents
  }
}
class PrivateFee {
  #cents = 0
  constructor(cents) {
    this.#cents = cents
  }
  get cents() {
    return this.#cents
  }
}
class Sealed {
  #cents = 0
  isFree() {
    return this.#cents === 0
  }
}
class Denied {}

test.for([
  [(n) => new Fee(n), 'Fee { cents: 5 }'],
  [(n) => new PrivateFee(n), 'PrivateFee { cents: 5 }'],
  [(n) => ({ fees: [new Fee(new PrivateFee(n))] }), '{ fees: [Fee { cents: PrivateFee { cents: 5 } }] }'],
  [(n) => new URL(`https://example.com/${n}`), 'URL("https://example.com/5")'],
  [(n) => E.left(new Error(`code ${n}`)), 'left(Error("code 5"))'],
  [(n) => Object.assign(new Error('no'), { status: n }), 'Error("no") { status: 5 }'],
  [(n) => new Headers({ fee: n }), 'Headers { items: [["fee", "5"]] }'],
  [(n) => (n ? new Denied() : Math.abs), 'Denied {}'],
])('results are one if they look alike, and show what they hold: %#', ([make, text]) => {
  const table = x.truthTable(source, ({ vip }) => make(vip ? 0 : 5)).minimize()
  expect(table.rows.map((row) => row.slice(0, 2))).toEqual([
    [[false], '*'],
    [[true], '*'],
  ])
  expect(table.rows[0][2]).toEqual(make(5))
  expect(table.format().split('\n')[2].split(' | ')[2]).toBe(text)
})

test.for([
  [() => new Sealed(), 'a getter or a toString'],
  [() => [Promise.resolve()], 'a getter or a toString'],
  [({ n }) => TE.right(n), 'truthTableAsync'],
  [({ n }) => ({ run: () => n }), 'truthTableAsync'],
  [async () => 1, 'truthTableAsync'],
])('a result that shows nothing is refused: %#', ([output, advice]) => {
  expect(refusal(() => x.truthTable(source, output))).toMatchObject({
    code: 'INVALID',
    message: expect.stringContaining(advice),
  })
})

test.for([false, true])('truthTableAsync runs promises and Tasks, with lazy %s', async (lazy) => {
  const outputs = { task: ({ vip }) => TE.right(vip), late: async ({ vip }) => vip || JSON.parse('1').a.b }
  const table = (await x.truthTableAsync(source, outputs, { lazy })).minimize()
  expect(table.rows.map((row) => row.slice(-2))).toEqual([
    [E.right(false), expect.stringMatching(/^throws TypeError/)],
    [E.right(true), true],
  ])
})

test('examples have the results of each output, and a lazy table has none', () => {
  const outputs = { big: ({ n }) => n > 40, one: () => 1 }
  const examples = x.truthTable(source, outputs).examples()
  expect(
    examples
      .toArray()
      .map(({ input, output }) => [input.n, output])
      .sort(),
  ).toEqual([
    [40, { big: false, one: 1 }],
    [41, { big: true, one: 1 }],
  ])
  expect(examples.indexOf(examples.at(1))).toBe(1n)
  expect(refusal(() => x.truthTable(source, outputs, { lazy: true }).examples()).code).toBe('INVALID')
})

test('checkEquivalentAsync runs Tasks', async () => {
  expect(await x.checkEquivalentAsync(x.boolean, TE.right, async (on) => E.right(on))).toEqual({ checked: 2 })
  await expect(x.checkEquivalentAsync(x.boolean, TE.right, () => TE.right(true))).rejects.toMatchObject({ failed: 1 })
})

test.for([false, true])('checkEquivalent groups by direction where results are few, with lazy %s', (lazy) => {
  const rulesOf = (f, g) => thrownBy(() => x.checkEquivalent(source, f, g, { lazy })).findings.map(({ rules }) => rules)
  expect(
    rulesOf(
      ({ n }) => n < 3,
      ({ n }) => n > 1 && n < 4,
    ),
  ).toEqual([[{ n: [1] }], [{ n: [3] }]])
  expect(
    rulesOf(
      ({ n }) => n,
      ({ n }) => (n < 4 ? 0 : n),
    ),
  ).toEqual([[{ n: [1, 2, 3] }]])
})
