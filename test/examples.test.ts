import { expect, test } from 'vitest'
import { runNode } from './support/vitest-run.js'

test("the README's first command prints a count and a truth table", async () => {
  const { stdout } = await runNode(['--import', 'tsx', 'examples/permissions.ts'])
  expect(stdout).toContain('There are 12 requests.')
  expect(stdout).toContain('"member" | true  | false  | true')
})

test('a slice of the float32 example passes: the one that holds 0.5', async () => {
  const { stdout } = await runNode(['examples/float32/run.js'], { env: { EXHAUST_SHARD: '748/1000' } })
  expect(stdout).toMatch(/^4278190 values passed/)
})
