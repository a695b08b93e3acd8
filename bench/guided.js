// Guided checks beside explore, on the planted bugs of bench/bugs.js, and what the probes cost while no check is watching.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { fileURLToPath } from 'node:url'
import { compileFunction } from 'node:vm'
import { check, explore } from 'exhaust-ts'
import { constantsIn, instrument } from 'exhaust-ts/code'
import { randomValues } from './bugs/arbitrary.js'
import { mutantFinder } from './bugs/mutants.js'
import * as sets from './bugs/subjects.js'

console.warn = () => {}
const RUNS = 10_000

function callerOf(code, path, call) {
  const module = { exports: {} }
  compileFunction(code, ['module', 'exports', 'require', 'console'])(module, module.exports, createRequire(path), {
    log() {},
    warn() {},
    error() {},
  })
  return (input) => {
    try {
      call(module.exports, JSON.parse(input))
    } catch {}
  }
}

function millisecondsOf(work, repeats = 1) {
  const times = Array.from({ length: repeats }, () => {
    const start = performance.now()
    work()
    return performance.now() - start
  })
  return Math.min(...times)
}

const rows = {}
for (const [name, { file = 'index.js', schema, call }] of Object.values(sets).flatMap(Object.entries)) {
  const path = fileURLToPath(new URL(`../node_modules/${name}/${file}`, import.meta.url))
  const code = readFileSync(path, 'utf8')
  const [plain, probed] = [code, instrument(code, path).code].map((text) => callerOf(text, path, call))
  const [constants, foundBy, ran] = [constantsIn(path), mutantFinder(path, call), []]
  const guided = millisecondsOf(() =>
    check(explore(schema, { constants }), (value) => probed(JSON.stringify(ran[ran.push(value) - 1])), {
      guided: { runs: RUNS },
    }),
  )
  const random = millisecondsOf(() => {
    for (const value of randomValues(schema, RUNS)) plain(JSON.stringify(value))
  })
  const inputs = ran.map((value) => JSON.stringify(value))
  const idle = callerOf(instrument(code, path).code, path, call)
  const [without, withProbes] = [plain, idle].map((run) => millisecondsOf(() => inputs.forEach(run), 7))
  rows[name] = {
    explore: foundBy(explore(schema, { constants, rows: RUNS })).length,
    guided: foundBy(ran).length,
    'time, to fast-check': Number((guided / random).toFixed(1)),
    'idle probes, to none': Number((withProbes / without).toFixed(2)),
  }
}
const column = (name) => Object.values(rows).map((row) => row[name])
const median = (name) => column(name).sort((a, b) => a - b)[Object.keys(rows).length >> 1]
const total = (name) => column(name).reduce((sum, count) => sum + count)
const summary = Object.keys(rows.ms).map((name, i) => [name, i < 2 ? total(name) : median(name)])
console.table({ ...rows, 'total or median': Object.fromEntries(summary) })
