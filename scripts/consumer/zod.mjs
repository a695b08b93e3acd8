import { deepStrictEqual } from 'node:assert'
import { createRequire } from 'node:module'
import { boundaries, check } from 'exhaust-ts'
import * as z from 'zod'

const loaded = Object.keys(createRequire(import.meta.url).cache)
deepStrictEqual(
  loaded.filter((file) => /node_modules.(ajv|io-ts|fp-ts)/.test(file)),
  [],
)
deepStrictEqual(
  check(boundaries(z.int().min(1).max(99)), (n) => n > 0),
  { checked: 4 },
)
