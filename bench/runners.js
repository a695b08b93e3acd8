// checkParallel against check, and testEach against vitest's own test.each.
import { execFileSync } from 'node:child_process'
import { check } from 'exhaust-ts'
import { checkParallel } from 'exhaust-ts/parallel'
import { property, source } from './subjects/collatz.js'
import { median, timed } from './timing.js'

const thrice = async (measure) => median([await measure(), await measure(), await measure()])

const speedUp = await thrice(async () => {
  const alone = timed(() => check(source, property)).milliseconds
  const started = performance.now()
  await checkParallel(new URL('subjects/collatz.js', import.meta.url), { workers: 2 })
  return alone / (performance.now() - started)
})
console.log(`\ncheckParallel on two workers: ${speedUp.toFixed(2)}x the speed of check`)

function vitest(runner) {
  const args = [
    'node_modules/vitest/vitest.mjs',
    'run',
    '--root',
    'bench/subjects',
    '--config',
    'vitest.config.js',
    '--reporter',
    'dot',
  ]
  return timed(() => execFileSync(process.execPath, args, { env: { ...process.env, RUNNER: runner } })).milliseconds
}
console.log(
  `testEach on 10^4 cases: ${(await thrice(() => vitest('testEach') / vitest('test.each'))).toFixed(2)}x the time of test.each`,
)
