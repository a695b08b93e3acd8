// Time per value, against hand-written loops and other libraries: node bench/speed.js [work...]
import { works } from './contenders.js'
import { inOwnProcess, median } from './timing.js'

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(works)
for (const work of chosen) {
  const { contenders, random = [] } = works[work]
  const results = []
  for (const name of Object.keys(contenders)) {
    const runs = [inOwnProcess('measure.js', [work, name])]
    // Those far behind get one process, to keep the run short.
    const ours = results[0]?.nanoseconds ?? Number.POSITIVE_INFINITY
    while (runs.length < 5 && runs[0].nanoseconds < 5 * ours) runs.push(inOwnProcess('measure.js', [work, name]))
    results.push({ ...runs[0], name, nanoseconds: median(runs.map((run) => run.nanoseconds)) })
  }
  const [ours] = results
  console.log(`\n${work}, ${ours.count} values`)
  for (const { name, count, checksum, nanoseconds } of results) {
    if (!random.includes(name) && (count !== ours.count || checksum !== ours.checksum))
      throw new Error(`${name} gave other values`)
    console.log(
      `  ${name.padEnd(36)} ${nanoseconds.toFixed(1).padStart(8)} ns  ${(nanoseconds / ours.nanoseconds).toFixed(2)}x ours`,
    )
  }
}
