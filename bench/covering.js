// Rows and time for the standard pairwise models. v^k is k fields of v values.
import { covering, range, tuple } from 'exhaust-ts'
import { timed } from './timing.js'

console.log('\ncovering arrays')
for (const model of ['3^4', '3^10', '3^13', '4^15 3^17 2^29', '4^1 3^39 2^35', '2^100', '10^20']) {
  const fields = model.split(' ').flatMap((term) => {
    const [values, count] = term.split('^').map(Number)
    return new Array(count).fill(range(1, values))
  })
  const { result, milliseconds } = timed(() => covering(tuple(...fields)).count())
  console.log(`  ${model.padEnd(16)} ${String(result).padStart(4)} rows ${milliseconds.toFixed(0).padStart(6)} ms`)
}
