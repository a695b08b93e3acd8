// Turns off each proposer of explore in turn, and counts the planted bugs that are then lost, as a mean over seeds:
// npx tsx bench/proposers.js [proposer...]
import { fileURLToPath } from 'node:url'
import { constantsIn } from '../src/code.ts'
import { instanceOf } from '../src/derive/exhaust.ts'
import { explored } from '../src/explore/explore.ts'
import { WEIGHTS } from '../src/explore/weights.ts'
import { PINNED_DRAWINGS, PINNED_LISTINGS } from '../src/pinned/proposers.ts'
import { builtWith } from './bugs/built-with.js'
import { mutantFinder } from './bugs/mutants.js'

const SEEDS = [0, 1, 2]

const tablesIn = ({ listed, drawn, row }) => [...Object.values(listed), ...Object.values(drawn), row]

function without(names) {
  const weights = structuredClone(WEIGHTS)
  for (const table of tablesIn(weights)) for (const name of names) if (name in table) table[name] = 0
  return weights
}

const isOwn = (name) => !(name in PINNED_DRAWINGS || name in PINNED_LISTINGS)
const names =
  process.argv.length > 2 ? process.argv.slice(2) : new Set(tablesIn(WEIGHTS).flatMap(Object.keys).filter(isOwn))

const subjects = Object.entries(builtWith).map(([name, { file = 'index.js', schema, call }]) => {
  const path = fileURLToPath(new URL(`../node_modules/${name}/${file}`, import.meta.url))
  return { schema, constants: constantsIn(path), foundBy: mutantFinder(path, call) }
})

/** For each seed, the bugs that are found in all subjects. */
const totals = (weights, hasConstants) =>
  SEEDS.map((seed) =>
    subjects.reduce((sum, { schema, constants, foundBy }) => {
      const { space } = explored('explore', schema, { seed, constants: hasConstants ? constants : undefined }, weights)
      return sum + foundBy(instanceOf(space)).length
    }, 0),
  )

const mean = (counts) => counts.reduce((sum, count) => sum + count, 0) / counts.length
const all = [false, true].map((hasConstants) => totals(WEIGHTS, hasConstants))
console.log(`with every proposer, by seed: ${all[0]} without constants, ${all[1]} with`)
for (const name of names) {
  const [plain, withConstants] = all.map((counts, i) => mean(totals(without(name.split('+')), i === 1)) - mean(counts))
  console.log(`${name.padEnd(22)} ${plain.toFixed(1).padStart(6)} ${withConstants.toFixed(1).padStart(6)}`)
}
