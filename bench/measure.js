// Times one contender at one work, in this process alone: node bench/measure.js <work> <contender>
import { works } from './contenders.js'
import { median, timed } from './timing.js'

const [workName, name] = process.argv.slice(2)
const WARM_UP_VALUES = 100_000

/** Values escape into this ring, so that none of their allocations can be optimised away. */
const ring = new Array(64).fill(null)

function consume(produced, digest, most = Number.POSITIVE_INFINITY) {
  let count = 0
  let checksum = 0
  const take = (value) => {
    ring[count++ & 63] = value
    checksum += digest(value)
  }
  if (typeof produced === 'function') produced(take)
  else
    for (const value of produced) {
      take(value)
      if (count === most) break
    }
  return { count, checksum }
}

// The same contender first runs its other shapes, so that the call sites inside it have seen them all.
// A second copy of `consume` does that, as each loop in a real program has its own call site.
const warmUp = new Function('ring', `return ${consume}`)(ring)
for (const [other, { contenders, digest }] of Object.entries(works)) {
  if (other !== workName && contenders[name]) warmUp(contenders[name](), digest, WARM_UP_VALUES)
}

const { contenders, digest } = works[workName]
const runs = []
for (let spent = 0; runs.length < 3 || (runs.length < 21 && spent < 1000); spent += runs.at(-1).milliseconds) {
  runs.push(timed(() => consume(contenders[name](), digest)))
}
const { result } = runs[0]
console.log(
  JSON.stringify({ ...result, nanoseconds: (1e6 * median(runs.map((run) => run.milliseconds))) / result.count }),
)
