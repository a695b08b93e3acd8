// Whether cost stays in proportion as the count or the schema grows.
import * as x from 'exhaust-ts'
import * as t from 'io-ts'
import { inOwnProcess, median, timed } from './timing.js'

const fields = (count, field) => Object.fromEntries(Array.from({ length: count }, (_, i) => [`f${i}`, field(i)]))
const ring = new Array(64).fill(null)

function iterate(instance) {
  let count = 0
  for (const value of instance) ring[count++ & 63] = value
}

const works = {
  iterate(count) {
    const instance = x.record(fields(8, () => x.range(0, 9))).slice(0, count)
    const runs = Array.from({ length: count > 1e7 ? 3 : 15 }, () => timed(() => iterate(instance)).milliseconds)
    return { nanoseconds: (1e6 * median(runs)) / count, megabytes: process.resourceUsage().maxRSS / 1024 }
  },
  derive(count) {
    const codec = t.type(
      fields(count, (i) => t.union([t.type({ tag: t.literal(i), on: t.boolean }), t.partial({ note: t.string })])),
    )
    const derive = () => x.exhaust(codec, { samples: ['a', 'b'] }).count()
    return median(Array.from({ length: 1e5 / count + 5 }, () => timed(derive).milliseconds))
  },
}

const [work, size] = process.argv.slice(2)
if (work) {
  console.log(JSON.stringify(works[work](Number(size))))
} else {
  console.log('\niterating eight-field records')
  // V8 grows its young generation in any long run. Starting it at full size keeps that out of the peak.
  const flags = ['--min-semi-space-size=16']
  const runs = [1e6, 1e7, 1e8].map((count) => ({ count, ...inOwnProcess('scale.js', ['iterate', count], flags) }))
  for (const { count, nanoseconds, megabytes } of runs) {
    const time = `${nanoseconds.toFixed(1)} ns (${(nanoseconds / runs[0].nanoseconds).toFixed(2)}x)`
    console.log(
      `  ${count.toExponential()} values: ${time}, peak ${megabytes.toFixed(0)} MB (${(megabytes / runs[0].megabytes).toFixed(2)}x)`,
    )
  }
  console.log('\nderiving a struct of unions')
  const times = [100, 1000, 10_000].map((count) => ({
    count,
    milliseconds: inOwnProcess('scale.js', ['derive', count]),
  }))
  for (const [i, { count, milliseconds }] of times.entries()) {
    console.log(
      `  ${count} fields: ${milliseconds.toFixed(1)} ms${i > 0 ? ` (${(milliseconds / times[i - 1].milliseconds).toFixed(1)}x the last)` : ''}`,
    )
  }
}
