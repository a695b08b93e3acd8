import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { expect, test } from 'vitest'

const require = createRequire(import.meta.url)
const { exports } = JSON.parse(readFileSync('package.json', 'utf8'))
// Vitest itself refuses to be required.
const required = Object.keys(exports).filter((path) => exports[path].require && path !== './vitest')

test.for(required)('the entry point %s has the same names in both builds', async (path) => {
  const name = path.replace('.', 'exhaust-ts')
  expect(Object.keys(require(name)).sort()).toEqual(Object.keys(await import(name)).sort())
})
