// Finding and explaining planted bugs, beside fast-check: the calls that each takes, and the time of a lazy run.
import { CheckError, check, covering, flags } from 'exhaust-ts'
import fc from 'fast-check'
import { median, timed } from './timing.js'

const upTo = (n) => Array.from({ length: n }, (_, i) => i)
const namesOf = (count) => upTo(count).map((i) => `f${i}`)
const arbitraryOf = (names) =>
  fc.record(Object.fromEntries(names.map((name) => [name, fc.boolean()])), { noNullPrototype: true })

/** So many conditions on different flags. */
function plant(names, size, seed) {
  const [picked] = fc.sample(fc.shuffledSubarray(names, { minLength: size, maxLength: size }), { seed, numRuns: 1 })
  const [values] = fc.sample(fc.array(fc.boolean(), { minLength: size, maxLength: size }), {
    seed,
    numRuns: 1,
    unbiased: true,
  })
  return picked.map((name, i) => [name, values[i]])
}

function counting(conditions) {
  const property = (value) => {
    property.calls++
    return !conditions.every(([name, wanted]) => value[name] === wanted)
  }
  property.calls = 0
  return property
}

function failureOf(...args) {
  try {
    check(...args)
  } catch (error) {
    if (error instanceof CheckError) return error
    throw error
  }
}

function namesCause({ findings: [{ rules }] }, conditions) {
  const isRule = (rule) =>
    Object.keys(rule).length === conditions.length &&
    conditions.every(([name, wanted]) => String(rule[name]) === String(wanted))
  return rules?.length === 1 && isRule(rules[0])
}

function isolation(bugs) {
  const names = namesOf(40)
  const rows = covering(flags(...names))
  const results = upTo(bugs).map((seed) => {
    const conditions = plant(names, 2, seed)
    const [ours, theirs] = [counting(conditions), counting(conditions)]
    const error = failureOf(rows, ours)
    const { numRuns } = fc.check(fc.property(arbitraryOf(names), theirs), { seed })
    return { named: namesCause(error, conditions), reruns: ours.calls - error.checked, shrinks: theirs.calls - numRuns }
  })
  console.log(`\n${bugs} bugs of 2 conditions among 40 flags`)
  console.log(
    `  covering: cause named in ${results.filter(({ named }) => named).length}, median ${median(results.map(({ reruns }) => reruns))} reruns`,
  )
  console.log(`  fast-check: median ${median(results.map(({ shrinks }) => shrinks))} calls to shrink`)
}

function rareCauses(bugs) {
  const names = namesOf(100)
  const results = upTo(bugs).map((seed) => {
    const conditions = plant(names, 20, seed)
    const ours = counting(conditions)
    const named = namesCause(failureOf(flags(...names), ours, { lazy: true }), conditions)
    const { failed } = fc.check(fc.property(arbitraryOf(names), counting(conditions)), {
      seed,
      numRuns: 10_000,
      endOnFailure: true,
    })
    return { named, calls: ours.calls, failed }
  })
  console.log(`\n${bugs} bugs of 20 conditions among 100 flags`)
  console.log(
    `  lazy: cause named in ${results.filter(({ named }) => named).length}, median ${median(results.map(({ calls }) => calls))} calls`,
  )
  console.log(`  fast-check: found ${results.filter(({ failed }) => failed).length}, in up to 10,000 runs each`)
}

function costOfARun() {
  const names = namesOf(100)
  const read = names.slice(0, 20)
  const property = (value) => read.reduce((sum, name) => sum + Number(value[name]), 0) <= 20
  const timeOfRun = (source, options) => {
    const { result, milliseconds } = timed(() => check(source, property, options))
    return (1000 * milliseconds) / result.checked
  }
  const laps = upTo(5).map(() => [
    timeOfRun(flags(...names), { lazy: true, limit: 2 ** 20 }),
    timeOfRun(flags(...read)),
  ])
  const [time, ratio] = [median(laps.map(([lazy]) => lazy)), median(laps.map(([lazy, plain]) => lazy / plain))]
  console.log(
    `\na lazy run that reads 20 of 100 flags: ${time.toFixed(2)} µs, ${ratio.toFixed(1)}x a plain run on those 20`,
  )
}

costOfARun()
isolation(50)
rareCauses(20)
