// Time per value, against hand-written loops and other libraries: node bench/speed.js [work...]
import { works } from './contenders.js'
import { inOwnProcess, median } from './timing.js'

const ROUNDS = Number(process.env.ROUNDS ?? 5)
/** A contender that takes this many times as long as ours runs in the first round only, to keep the run short. */
const FAR_BEHIND = 12

/** Contenders take turns, so that a machine that speeds up or slows down moves both sides of a ratio. */
function race(work) {
  const { contenders, random = [] } = works[work]
  const laps = new Map(Object.keys(contenders).map((name) => [name, []]))
  for (let round = 0; round < ROUNDS; round++) {
    let ours
    for (const [name, earlier] of laps) {
      if (earlier[0]?.ratio > FAR_BEHIND) continue
      const run = inOwnProcess('measure.js', [work, name])
      ours ??= run
      if (!random.includes(name) && (run.count !== ours.count || run.checksum !== ours.checksum))
        throw new Error(`${name} gave other values`)
      earlier.push({ ...run, ratio: run.nanoseconds / ours.nanoseconds })
    }
  }
  return laps
}

for (const work of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(works)) {
  const laps = race(work)
  console.log(`\n${work}, ${laps.get('exhaust-ts')[0].count} values`)
  for (const [name, runs] of laps) {
    const time = median(runs.map((run) => run.nanoseconds)).toFixed(1)
    const ratios = runs.map((run) => run.ratio)
    const [middle, least, most] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((x) => x.toFixed(2))
    console.log(`  ${name.padEnd(36)} ${time.padStart(8)} ns  ${middle}x ours (${least} to ${most})`)
  }
}
