// Random functions over unions, options and optional keys.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import * as x from 'exhaust-ts'
import { checkTable } from 'exhaust-ts/tables'
import { expect, test } from 'vitest'
import { dice } from '../support/dice.js'
import { keyOf, upTo } from '../support/laws.js'
import { cellAt, matches } from '../support/paths.js'
import { scratchFolders } from '../support/vitest-run.js'

const folder = scratchFolders()({})
const SEEDS = upTo(Math.ceil(200 * Number(process.env.RUNS ?? 0.1)))

const FIELDS = [
  () => x.boolean,
  () => x.range(0, 5),
  () => x.option(x.boolean),
  () => x.optionalKey(['a', 'b']),
  () => x.nullable({ on: x.boolean }),
  () => x.union({ kind: ['none'] }, { kind: ['some'], n: x.range(1, 3) }),
]

/** A tree of questions about single fields, with an answer at each end. */
function subjectOf(seed) {
  const { below, pick, some } = dice(seed)
  const source = x.exhaust(Object.fromEntries(some(2, 4, (i) => [`f${i}`, pick(FIELDS)()])))
  const values = source.toArray()
  const tree = (depth) => {
    const [key, answer] = [`f${below(4)}`, pick(['yes', 'no', 3])]
    if (depth === 0) return () => answer
    const [bound, low, high] = [keyOf(pick(values)[key]), tree(depth - 1), tree(below(depth))]
    return (value) => (keyOf(value[key]) < bound ? low : high)(value)
  }
  return { source, values, output: tree(3), changed: new Set(some(1, 5, () => keyOf(pick(values)))) }
}

test.for(SEEDS)('what is written passes, and a change is described exactly: seed %i', async (seed) => {
  const { source, values, output, changed } = subjectOf(seed)
  const table = x.truthTable(source, output)
  const files = {
    'own.md': undefined,
    'full.md': table.format('markdown'),
    'short.csv': table.minimize().format('csv'),
  }
  for (const [name, text] of Object.entries(files)) {
    const file = join(folder, `${seed}-${name}`)
    if (text) writeFileSync(file, text)
    else await checkTable(source, output, file, { update: true })
    expect(await checkTable(source, output, file)).toEqual({ checked: values.length })

    const other = (value) => (changed.has(keyOf(value)) ? (output(value) === 'yes' ? 'no' : 'yes') : output(value))
    const { findings } = await checkTable(source, other, file).catch((error) => error)
    const described = values.filter((value) => findings.some(({ rules }) => rules.some((rule) => matches(rule, value))))
    expect(new Set(described.map(keyOf))).toEqual(changed)
  }
})

test.for(SEEDS)('examples lie on both sides of each condition of each rule: seed %i', (seed) => {
  const { source, values, output } = subjectOf(seed)
  const table = x.truthTable(source, output).minimize()
  const examples = table.examples().toArray()
  expect(examples.map((example) => example.output)).toEqual(examples.map(({ input }) => output(input)))
  expect(new Set(examples.map(keyOf)).size).toBe(examples.length)

  for (const row of table.rows) {
    const conditions = row.slice(0, -1).flatMap((cells, i) => (cells === '*' ? [] : [[table.columns[i], cells]]))
    expect(examples.some(({ input }) => matches(Object.fromEntries(conditions), input))).toBe(true)
    for (const [path, cells] of conditions) {
      const meetsTheRest = (value) => matches(Object.fromEntries(conditions.filter(([other]) => other !== path)), value)
      const isOutside = (value) => meetsTheRest(value) && output(value) !== row.at(-1)
      // A number beside the range is pinned by that very number.
      const isNextTo = (n) =>
        typeof n === 'number' && !cells.includes(n) && (cells.includes(n - 1) || cells.includes(n + 1))
      const edges = new Set(
        values
          .filter(meetsTheRest)
          .map((value) => cellAt(value, path))
          .filter(isNextTo),
      )
      const inputs = examples.map(({ input }) => input)
      expect(inputs.some(isOutside)).toBe(values.some(isOutside))
      for (const n of edges) expect(inputs.some((input) => meetsTheRest(input) && cellAt(input, path) === n)).toBe(true)
    }
  }
})
