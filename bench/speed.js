// Time per value, against hand-written loops and other libraries: node bench/speed.js [work...]
import { works } from './contenders.js'
import { inOwnProcess, median } from './timing.js'

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(works)
for (const work of chosen) {
  const { contenders, random = [] } = works[work]
  const results = Object.keys(contenders).map((name) => {
    const runs = [inOwnProcess('measure.js', [work, name])]
    // The slowest are so far behind that one process is enough.
    while (runs.length < 3 && runs[0].nanoseconds < 1000) runs.push(inOwnProcess('measure.js', [work, name]))
    return { ...runs[0], name, nanoseconds: median(runs.map((run) => run.nanoseconds)) }
  })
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
