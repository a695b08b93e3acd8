// The time to import the main entry point in a new process, beside io-ts.
import { inOwnProcess, median } from './timing.js'

const [name] = process.argv.slice(2)
if (name) {
  const started = performance.now()
  await import(name)
  console.log(performance.now() - started)
} else {
  const laps = Array.from({ length: 11 }, () => ['exhaust-ts', 'io-ts'].map((each) => inOwnProcess('start.js', [each])))
  const [time, ratio] = [median(laps.map(([ours]) => ours)), median(laps.map(([ours, theirs]) => ours / theirs))]
  console.log(`\nimporting exhaust-ts: ${time.toFixed(0)} ms, ${ratio.toFixed(1)}x the time for io-ts`)
}
