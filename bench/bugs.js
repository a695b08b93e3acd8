// Plants bugs in published functions, and counts those that each list of inputs shows up: node bench/bugs.js [package...]
import { fileURLToPath } from 'node:url'
import { boundaries, explore, sample } from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { randomValues } from './bugs/arbitrary.js'
import { mutantFinder } from './bugs/mutants.js'
import { familiar, parsers, unfamiliar, unseenParsers } from './bugs/subjects.js'

const wanted = process.argv.slice(2)

function countsFor(name, { file = 'index.js', schema, call, examples = [] }) {
  const path = fileURLToPath(new URL(`../node_modules/${name}/${file}`, import.meta.url))
  const constants = constantsIn(path)
  const foundBy = mutantFinder(path, call)
  const found = {
    boundaries: foundBy(sample(boundaries(schema), 10_000)),
    'fast-check 100': foundBy(randomValues(schema, 100)),
    'explore 100': foundBy(explore(schema, { rows: 100 })),
    'fast-check 1k': foundBy(randomValues(schema, 1000)),
    'explore 1k': foundBy(explore(schema)),
    'fast-check 10k': foundBy(randomValues(schema, 10_000)),
    'explore 10k': foundBy(explore(schema, { rows: 10_000 })),
    'constants 1k': foundBy(explore(schema, { constants })),
  }
  // Many mutants behave as the original does. One counts as findable if any input here, or of a longer search, shows it.
  const known = new Set(Object.values(found).flat())
  const more = foundBy([...examples, ...explore(schema, { constants, rows: 30_000, seed: 1 })], known)
  const counts = Object.entries(found).map(([list, { length }]) => [list, length])
  return { findable: known.size + more.length, ...Object.fromEntries(counts) }
}

for (const [title, subjects] of Object.entries({ familiar, unfamiliar, parsers, unseenParsers })) {
  const rows = Object.entries(subjects)
    .filter(([name]) => wanted.length === 0 || wanted.includes(name))
    .map(([name, subject]) => [name, countsFor(name, subject)])
  if (rows.length === 0) continue
  const totals = Object.keys(rows[0][1]).map((list) => [list, rows.reduce((sum, [, row]) => sum + row[list], 0)])
  console.log(`\nbugs found in ${title} functions`)
  console.table({ ...Object.fromEntries(rows), all: Object.fromEntries(totals) })
}
