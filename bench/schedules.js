// checkSchedules beside fast-check's scheduler, on planted races, and beside a hand-written loop over choices.
import { checkSchedules, choices } from 'exhaust-ts'
import fc from 'fast-check'

console.warn = () => {}
const upTo = (count) => Array.from({ length: count }, (_, i) => i)

/** Tasks of three steps. It fails if the last task finishes before so many of the others. The fewest delays are that many. */
const race = (tasks, overtaken) => async (pause) => {
  const done = []
  await Promise.all(
    upTo(tasks).map(async (task) => {
      for (const _ of upTo(3)) await pause(`task ${task}`)
      done.push(task)
    }),
  )
  return tasks - 1 - done.indexOf(tasks - 1) < overtaken
}

async function runsOfFastCheck(body, seed) {
  const property = fc.asyncProperty(fc.scheduler(), (s) =>
    s.waitFor(body((label) => s.schedule(Promise.resolve(), label))),
  )
  const { failed, numRuns } = await fc.check(property, { seed, numRuns: 10_000, endOnFailure: true })
  return failed ? numRuns : Number.POSITIVE_INFINITY
}

const RACES = [
  [2, 1],
  [3, 1],
  [10, 1],
  [3, 2],
  [5, 2],
  [10, 2],
  [4, 3],
  [6, 3],
  [5, 4],
  [6, 5],
]
const rows = []
for (const [tasks, depth] of RACES) {
  const body = race(tasks, depth)
  const { checked, message = '' } = await checkSchedules(({ pause }) => body(pause), { runs: 100_000 }).catch(
    (error) => error,
  )
  const random = []
  for (const seed of upTo(9)) random.push(await runsOfFastCheck(body, seed))
  rows.push({
    tasks,
    depth,
    'delays in the story': /(\d+) delay/.exec(message)?.[1],
    runs: checked,
    'fast-check, median': random.sort((a, b) => a - b)[4],
  })
}
console.table(rows)

const tenSteps = (pause) =>
  Promise.all(
    [4, 3, 3].map(async (steps) => {
      for (const _ of upTo(steps)) await pause('step')
    }),
  )

async function byHand() {
  for (const g of choices()) {
    const waiting = []
    tenSteps(() => new Promise((resume) => waiting.push(resume)))
    for (await new Promise(setImmediate); waiting.length > 0; await new Promise(setImmediate))
      waiting.splice(g.upTo(waiting.length - 1), 1)[0]()
  }
}

async function leastSeconds(work) {
  const times = []
  for (const _ of upTo(5)) {
    const start = performance.now()
    await work()
    times.push((performance.now() - start) / 1000)
  }
  return Math.min(...times)
}

const SCHEDULES = 4200
const [ours, theirs] = [
  await leastSeconds(() => checkSchedules(({ pause }) => tenSteps(pause))),
  await leastSeconds(byHand),
]
console.log(
  `${Math.round(SCHEDULES / ours)} schedules of ten steps a second, in ${(ours / theirs).toFixed(2)} times the time of a hand-written loop`,
)
