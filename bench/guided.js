// The time of a guided check beside fast-check's, and what the probes cost while no check is watching.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { check, explore } from 'exhaust-ts'
import { constantsIn, instrument } from 'exhaust-ts/code'
import { randomValues } from './bugs/arbitrary.js'
import { builtWith } from './bugs/built-with.js'
import { answererOf } from './bugs/mutants.js'
import { median, timed } from './timing.js'

console.warn = () => {}
const RUNS = 10_000

const millisecondsOf = (work, repeats = 1) =>
  Math.min(...Array.from({ length: repeats }, () => timed(work).milliseconds))

const rows = {}
for (const [name, { file = 'index.js', schema, call }] of Object.entries(builtWith)) {
  const path = fileURLToPath(new URL(`../node_modules/${name}/${file}`, import.meta.url))
  const code = readFileSync(path, 'utf8')
  const withProbes = instrument(code, path).code
  const [plain, watched, idle] = [code, withProbes, withProbes].map((text) => answererOf(text, path, call))
  const [constants, inputs] = [constantsIn(path), []]
  const property = (value) => void watched(inputs[inputs.push(JSON.stringify(value)) - 1])
  const guided = millisecondsOf(() => check(explore(schema, { constants }), property, { guided: { runs: RUNS } }))
  const random = millisecondsOf(() => {
    for (const value of randomValues(schema, RUNS)) plain(JSON.stringify(value))
  })
  const [plainTime, idleTime] = [plain, idle].map((answer) => millisecondsOf(() => inputs.forEach(answer), 7))
  rows[name] = {
    seconds: guided / 1000,
    'to fast-check': guided / random,
    'idle probes, to none': idleTime / plainTime,
  }
}
const columns = Object.keys(rows.ms)
rows.median = Object.fromEntries(
  columns.map((column) => [column, median(Object.values(rows).map((row) => row[column]))]),
)
for (const row of Object.values(rows)) for (const column of columns) row[column] = Number(row[column].toFixed(2))
console.table(rows)
