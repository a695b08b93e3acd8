// Rows and time for the standard pairwise models. v^k is k fields of v values.
import { covering, range, tuple } from 'exhaust-ts'
import { compare, timed } from './timing.js'

console.log('\ncovering arrays')
for (const model of ['3^4', '3^10', '3^13', '4^15 3^17 2^29', '4^1 3^39 2^35', '2^100', '10^20']) {
  const fields = model.split(' ').flatMap((term) => {
    const [values, count] = term.split('^').map(Number)
    return new Array(count).fill(range(1, values))
  })
  const { result, milliseconds } = timed(() => covering(tuple(...fields)).count())
  console.log(`  ${model.padEnd(16)} ${String(result).padStart(4)} rows ${milliseconds.toFixed(0).padStart(6)} ms`)
}

// Why a covering keeps its rows as typed arrays, where other readings have a Map from choices to options. This is a model
// of its inner loop, which numbers each pair of options in a row.
const [CHOICES, OPTIONS, PASSES] = [100, 3, 2000]
const choices = Array.from({ length: CHOICES }, (_, id) => ({ id }))
const typed = Int32Array.from(choices, ({ id }) => id % OPTIONS)
const mapped = new Map(choices.map((choice) => [choice, choice.id % OPTIONS]))

function sumOverTyped() {
  let sum = 0
  for (let pass = 0; pass < PASSES; pass++)
    for (let a = 0; a < CHOICES; a++) for (let b = 0; b < a; b++) sum += typed[a] * OPTIONS + typed[b]
  return sum
}

function sumOverMap() {
  let sum = 0
  for (let pass = 0; pass < PASSES; pass++)
    for (let a = 0; a < CHOICES; a++)
      for (let b = 0; b < a; b++) sum += mapped.get(choices[a]) * OPTIONS + mapped.get(choices[b])
  return sum
}

compare('reading each pair of a row', { 'a typed array': sumOverTyped, 'a Map': sumOverMap })
