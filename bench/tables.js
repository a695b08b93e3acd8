// How many planted bugs the examples of a table catch, beside coverings. Then checkTable's time beside truthTable's.
import { mkdtempSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { boolean, covering, exhaust, range, sample, truthTable } from 'exhaust-ts'
import { checkTable } from 'exhaust-ts/tables'
import { mutantFinder } from './bugs/mutants.js'
import { median } from './timing.js'

const POLICIES = {
  access: {
    action: ['read', 'comment', 'update', 'delete'],
    role: ['guest', 'member', 'editor', 'admin'],
    ...Object.fromEntries(['owner', 'sameTeam', 'suspended', 'verified', 'locked'].map((flag) => [flag, boolean])),
    state: ['draft', 'published', 'archived'],
  },
  fare: { age: range(0, 99), zones: range(1, 5), hour: range(0, 23), student: boolean, weekend: boolean },
  refund: {
    days: range(0, 60),
    kind: ['goods', 'food', 'digital'],
    tier: ['basic', 'plus', 'business'],
    ...Object.fromEntries(['opened', 'faulty', 'receipt'].map((flag) => [flag, boolean])),
  },
}

const caught = {}
for (const [name, matrix] of Object.entries(POLICIES)) {
  const file = fileURLToPath(new URL(`subjects/${name}.cjs`, import.meta.url))
  const { default: policy } = await import(file)
  const foundBy = mutantFinder(file, (decide, input) => decide(input))
  const table = truthTable(matrix, policy).minimize()
  const examples = table.examples().map(({ input }) => input)
  const size = Number(examples.count())
  // The weakest covering that has as many rows, cut to that many.
  const strength = [2, 3, 4, 5].find((strength) => covering(matrix, { strength }).count() >= size)
  caught[name] = {
    bugs: foundBy(exhaust(matrix)).length,
    rules: table.rows.length,
    rows: size,
    examples: foundBy(examples).length,
    covering: foundBy(sample(covering(matrix, { strength }), size)).length,
  }
}
console.table(caught)

const million = { a: range(0, 99), b: range(0, 99), c: range(0, 99) }
const band = ({ a, b }) => 10 * Math.floor(a / 10) + Math.floor(b / 10)
const folder = mkdtempSync(join(tmpdir(), 'table-'))
const file = join(folder, 'bands.md')
await checkTable(million, band, file, { update: true })
const ratios = []
for (let round = 0; round < 5; round++) {
  const started = performance.now()
  truthTable(million, band)
  const between = performance.now()
  await checkTable(million, band, file)
  ratios.push((performance.now() - between) / (between - started))
}
rmSync(folder, { recursive: true })
console.log(`checkTable on 10^6 values and 100 rows: ${median(ratios).toFixed(2)}x the time of truthTable`)
