import { expect, test } from 'vitest'
import { runNode } from './support/vitest-run.js'

test("the README's first command prints the codec, its truth table and a failure with its rule", async () => {
  const { stdout } = await runNode(['--import', 'tsx', 'examples/permissions.ts'])
  expect(stdout).toContain('export const Request = t.type({')
  expect(stdout).toContain('exactly when:\n  role="admin" and locked=true')
  expect(stdout).toContain('There are 12 requests.')
  expect(stdout).toContain('"member" | true  | false  | true')
})

test('a slice of the float32 example passes: the one that holds 0.5', async () => {
  const { stdout } = await runNode(['examples/float32/run.js'], { env: { EXHAUST_SHARD: '748/1000' } })
  expect(stdout).toMatch(/^4278190 values passed/)
})
