import { deepStrictEqual, throws } from 'node:assert'
import { createRequire } from 'node:module'
import { boundaries, check, explore, option } from 'exhaust-ts'
import * as z from 'zod'

const loaded = Object.keys(createRequire(import.meta.url).cache)
deepStrictEqual(
  loaded.filter((file) => /node_modules.(ajv|@babel)/.test(file)),
  [],
)
deepStrictEqual(
  check(boundaries(z.int().min(1).max(99)), (n) => n > 0),
  { checked: 4 },
)
deepStrictEqual(option([1]).at(0)._tag, 'None')

const { constantsIn } = await import('exhaust-ts/code')
const constants = constantsIn(new URL('zod.mts', import.meta.url))
deepStrictEqual(explore(z.string(), { constants }).includes('a word that only this file has'), true)

const { operations } = await import('exhaust-ts/openapi')
const [pets] = operations({ openapi: '3.1.0', paths: { '/pets': { get: {} } } })
deepStrictEqual(pets.request(pets.valid().at(0)).url, 'http://localhost/pets')

const { typeIn } = await import('exhaust-ts/types')
throws(() => typeIn('zod.mts', 'boolean'), /needs TypeScript/)
deepStrictEqual((await import('exhaust-ts/plugin')).exhaustPlugin().name, 'exhaust-ts')
