// Plants bugs in published functions, and counts those that each list of inputs shows up: node bench/bugs.js [package...]
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { check, explore } from 'exhaust-ts'
import { constantsIn, instrument } from 'exhaust-ts/code'
import { randomValues } from './bugs/arbitrary.js'
import { builtWith } from './bugs/built-with.js'
import { heldOut } from './bugs/held-out.js'
import { answererOf, mutantFinder } from './bugs/mutants.js'

console.warn = () => {}
const wanted = process.argv.slice(2)

function guidedValues(source, path, call, runs) {
  const answer = answererOf(instrument(readFileSync(path, 'utf8'), path).code, path, call)
  const inputs = []
  check(source, (value) => void answer(inputs[inputs.push(JSON.stringify(value)) - 1]), { guided: { runs } })
  return inputs.map((input) => JSON.parse(input))
}

function countsFor(name, { file = 'index.js', schema, call, examples = [] }) {
  const path = fileURLToPath(new URL(`../node_modules/${name}/${file}`, import.meta.url))
  const constants = constantsIn(path)
  const foundBy = mutantFinder(path, call)
  const found = {
    'fast-check 1k': foundBy(randomValues(schema, 1000)),
    'fast-check 10k': foundBy(randomValues(schema, 10_000)),
    'explore 1k': foundBy(explore(schema)),
    'constants 1k': foundBy(explore(schema, { constants })),
    'constants 10k': foundBy(explore(schema, { constants, rows: 10_000 })),
    'guided 10k': foundBy(guidedValues(explore(schema, { constants }), path, call, 10_000)),
  }
  // Many mutants behave as the original does. One counts as findable if any input here, or of a longer search, shows it.
  const known = new Set(Object.values(found).flat())
  const longer = guidedValues(explore(schema, { constants, rows: 10_000, seed: 1 }), path, call, 40_000)
  const counts = Object.entries(found).map(([list, { length }]) => [list, length])
  return { findable: known.size + foundBy([...examples, ...longer], known).length, ...Object.fromEntries(counts) }
}

for (const [title, subjects] of Object.entries({ 'held out': heldOut, 'built with': builtWith })) {
  const rows = Object.entries(subjects)
    .filter(([name]) => wanted.length === 0 || wanted.includes(name) || wanted.includes(title))
    .map(([name, subject]) => [name, countsFor(name, subject)])
  if (rows.length === 0) continue
  const totals = Object.keys(rows[0][1]).map((list) => [list, rows.reduce((sum, [, row]) => sum + row[list], 0)])
  console.log(`\nbugs found: ${title}`)
  console.table({ ...Object.fromEntries(rows), all: Object.fromEntries(totals) })
}
