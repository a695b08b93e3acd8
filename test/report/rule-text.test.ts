// The proof is what a person reads. So the text of the rules is read back here, and must say just which values fail.
import * as x from 'exhaust-ts'
import { describe, expect, test } from 'vitest'
import { dice } from '../support/dice.js'
import { cartesian, keyOf, thrownBy, unique, upTo } from '../support/laws.js'
import { cellAt, matches } from '../support/paths.js'

const FIELDS = [
  [x.boolean, [false, true]],
  [x.range(-3, 4), upTo(8).map((n) => n - 3)],
  [x.range(-1n, 3n), [-1n, 0n, 1n, 2n, 3n]],
  ...[[-2, -1, -0, 0, 1, 2], [0, 1, 1.5, 2, 3, 4], [3, 1, 'a', 2, null, 2n, 4], [...'abcdefg']].map((list) => [
    x.values(list),
    list,
  ]),
  [x.nullable(x.record({}, { p: x.boolean })), [null, {}, { p: false }, { p: true }]],
  [x.union(x.record({ p: [0, 1] }), x.record({ q: [0, 1, 2] })), [{ p: 0 }, { p: 1 }, { q: 0 }, { q: 1 }, { q: 2 }]],
  [x.arrayOf(x.boolean, { max: 2 }), [0, 1, 2].flatMap((length) => cartesian(upTo(length).map(() => [false, true])))],
]

/** Three fields, and a fault that is up to three conjunctions on them, read in an order of its own. */
function faultyRecord(seed) {
  const { below, pick, some, shuffled } = dice(seed)
  const fields = [...'abc'].map((key) => [key, ...pick(FIELDS)])
  const conjunctions = some(1, 3, () =>
    shuffled(fields)
      .slice(below(2))
      .map(([key, , list]) => [key, list.filter(() => below(3) > 0).map(keyOf)]),
  )
  return {
    source: x.record(Object.fromEntries(fields.map(([key, field]) => [key, field]))),
    values: cartesian(fields.map(([, , list]) => list)).map(([a, b, c]) => ({ a, b, c })),
    fails: (value) =>
      conjunctions.some((terms) => terms.every(([key, allowed]) => allowed.includes(keyOf(value[key])))),
  }
}

const WORDS = { absent: x.absent, 'an object': {}, 'an array': [] }
const cellOf = (text) => (text in WORDS ? WORDS[text] : new Function(`return ${text}`)())

function isItem(item, cell) {
  if (!item.includes('..')) return keyOf(cellOf(item)) === keyOf(cell)
  const [least, most] = item.split('..').map(cellOf)
  return typeof cell === typeof least && cell >= least && cell <= most
}

function meets(condition, value) {
  const [, path, operator, operand] = /^(\S+?)(!=|=| not in | in | is )\(?(.*?)\)?$/.exec(condition)
  const cell = cellAt(value, path)
  if (operand === 'present') return cell !== x.absent
  return operand.split(', ').some((item) => isItem(item, cell)) !== ['!=', ' not in '].includes(operator)
}

describe.for([false, true])('random faults, with lazy %s', (lazy) => {
  const failures = () =>
    upTo(150)
      .map(faultyRecord)
      .filter(({ values, fails }) => values.some(fails) && !values.every(fails))
      .map((fault) => ({
        ...fault,
        error: thrownBy(() => x.check(fault.source, (value) => !fault.fails(value), { lazy })),
      }))

  test('a value fails exactly when it meets a line of the message', () => {
    const shown = failures().filter(({ error }) => error.rules.length <= 8)
    expect(shown.length).toBeGreaterThan(80)
    for (const { values, fails, error } of shown) {
      const [tally, ...lines] = error.message.split('\n')
      const rules = lines.filter((line) => line.startsWith('  ')).map((line) => line.trim().split(' and '))
      const failing = values.filter(fails)
      expect(tally).toBe(
        `${failing.length} of ${values.length} values fail${failing.length > 1 ? '' : 's'}, exactly when:`,
      )
      expect(
        values.filter((value) => rules.some((rule) => rule.every((condition) => meets(condition, value)))),
      ).toEqual(failing)
    }
  })

  test('each rule is needed, and no condition can take one more cell', () => {
    for (const { values, fails, error } of failures()) {
      const { rules } = error
      const passing = values.filter((value) => !fails(value))
      expect(values.filter((value) => !rules.some((rule) => matches(rule, value)))).toEqual(passing)
      for (const rule of rules) {
        expect(values.some((value) => rules.every((other) => matches(other, value) === (other === rule)))).toBe(true)
        for (const [path, allowed] of Object.entries(rule)) {
          const others = unique(values.map((value) => cellAt(value, path))).filter(
            (cell) => !allowed.map(keyOf).includes(keyOf(cell)),
          )
          expect(
            others.filter((cell) => !passing.some((value) => matches({ ...rule, [path]: [cell] }, value))),
          ).toEqual([])
        }
      }
    }
  })
})

test('a list of cells is cut after twelve, and says how many are left', () => {
  const lineFor = (count) =>
    thrownBy(() => x.check(x.range(0, 99), (n) => n % 2 === 1 || n >= 2 * count)).message.split('\n')[1]
  const twelve = upTo(12)
    .map((n) => 2 * n)
    .join(', ')
  expect([12, 13].map(lineFor)).toEqual([`  value in (${twelve})`, `  value in (${twelve}, … 1 other)`])
})
