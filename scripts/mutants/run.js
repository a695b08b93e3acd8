// How many small faults in the source do the tests notice?
//   npm run mutants -- [--seed 1] [--size 200] [--seconds 40] [folder or file...]
// It draws a uniform sample of Stryker's mutants, and runs on each the tests that reach it, for up to so many seconds.
// Stryker's own runner cannot sample, and all of its mutants would take days.
import { availableParallelism } from 'node:os'
import { parseArgs } from 'node:util'
import { sampleOfMutants } from './sample.js'
import { Sandbox } from './sandbox.js'

const FOLDERS = ['core', 'select', 'lazy', 'report/rules', 'run/findings', 'run/lazy'].map((name) => `src/${name}`)

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: Object.fromEntries(
    Object.entries({ seed: '1', size: '200', seconds: '40' }).map(([name, text]) => [
      name,
      { type: 'string', default: text },
    ]),
  ),
})
const [seed, size, budget] = [Number(values.seed), Number(values.size), 1000 * Number(values.seconds)]

/** A mutant that takes so many times as long as the tests did, and this much more, has made them endless. */
const ENDLESS = { times: 3, milliseconds: 20_000 }

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0)

/** The tests that reach a mutant, as far as the budget goes. Files that give the most tests for their time come first. */
function testsFor({ id }, tests) {
  const isAtLoad = tests.some(({ atLoad }) => atLoad.includes(id))
  const quickestFirst = tests.toSorted((a, b) => a.time - b.time)
  // What runs as a file loads may matter to any test.
  const reaching = [
    ...new Set([...quickestFirst.filter(({ reached }) => reached.includes(id)), ...(isAtLoad ? quickestFirst : [])]),
  ]
  const loadTimes = new Map()
  const chosen = []
  let time = 0
  for (const test of reaching) {
    const cost = test.time + (loadTimes.has(test.file) ? 0 : test.loadTime)
    if (chosen.length > 0 && time + cost > budget) continue
    loadTimes.set(test.file, test.loadTime)
    chosen.push(test)
    time += cost
  }
  const timeATest = (file) => {
    const times = chosen.filter((test) => test.file === file).map((test) => test.time)
    return (loadTimes.get(file) + sum(times)) / times.length
  }
  const files = [...loadTimes.keys()].sort((a, b) => timeATest(a) - timeATest(b))
  return { files, ids: chosen.map((test) => test.id), time, areAll: chosen.length === reaching.length }
}

async function fateOf(mutant, tests, sandbox) {
  const { files, ids, time, areAll } = testsFor(mutant, tests)
  if (ids.length === 0) return 'not reached'
  const run = (id, some) => sandbox.test(id, some, ids, ENDLESS.times * time + ENDLESS.milliseconds)
  const outcome = await run(mutant.id, files)
  if (outcome === 'passed') return areAll ? 'survived' : 'survived some'
  if (outcome === 'endless') return outcome
  if ((await run(undefined, outcome.failed)) === 'passed') return 'failed'
  // Some tests fail without the mutant too, when others of their file are skipped.
  return fateOf(
    mutant,
    tests.filter(({ file }) => !outcome.failed.includes(file)),
    sandbox,
  )
}

const { total, mutants, files } = await sampleOfMutants(positionals.length > 0 ? positionals : FOLDERS, size, seed)
const sandbox = new Sandbox()
const tests = await sandbox.testsWithCoverage(files)
sandbox.buildWithSwitches(files)

const fates = { failed: 0, endless: 0, survived: 0, 'survived some': 0, 'not reached': 0 }
const queue = mutants.values()
async function work() {
  for (const mutant of queue) {
    const fate = await fateOf(mutant, tests, sandbox)
    fates[fate]++
    if (fate !== 'failed') console.log(`${fate.padEnd(14)} ${mutant.place}  ${mutant.change}`)
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, work))
sandbox.remove()
console.log(
  `${fates.failed + fates.endless} of ${mutants.length} caught, sampled from ${total} with seed ${seed}.`,
  fates,
)
