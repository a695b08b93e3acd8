import { pathToFileURL } from 'node:url'
import * as x from 'exhaust-ts'
import { constantsIn } from 'exhaust-ts/code'
import { expect, test } from 'vitest'
import * as z from 'zod'
import { refusal, upTo } from '../support/laws.js'
import { scratchFolders } from '../support/vitest-run.js'

const scratch = scratchFolders()
const inFiles = (files) => constantsIn(`${scratch(files)}/${Object.keys(files)[0]}`)

test.for([
  ['const minute = 60 * 1000, hour = 60 * minute', [60_000, 3_600_000]],
  ['f(-5, 1 << 20, 2n ** 70n, Math.pow(2, 9), Number.MAX_SAFE_INTEGER)', [-5, 2 ** 20, 2n ** 70n, 512, 2 ** 53 - 1]],
  ["const rates = { DE: 19, 'x-y': 7, 404: 1 }; rates[code]", ['DE', 'x-y', 404]],
  ["switch (unit) { case 'kg': case `g`: }", ['kg', 'g']],
  ["/^a|b$/i.test(s); new RegExp('c' + 'd')", [/^a|b$/i, /cd/]],
  ["new Date('2020-03-04') < at", [new Date(Date.UTC(2020, 2, 4))]],
  ["enum Size { Big = 4 * 8 }; const n = <number>Size.Big + 1; type T = 'left'", [32, 33, 'left']],
  ["@tag('t') class A { @field() accessor a = 3; constructor(@inject(9) b) {} }", ['t', 3, 9]],
  ['\ufeff#!/usr/bin/env node\r\nif (a > 12) return\r\n', [12]],
])('%s', ([code, wanted]) => {
  expect(inFiles({ 'a.ts': code })).toEqual(expect.arrayContaining(wanted))
})

test('module names, error texts and type names are left out, and nothing is run', () => {
  const code =
    "import a from 'a'; require('b'); if (typeof a === 'string' && a.n > 2) throw new Error('too many'); process.exit(3)"
  expect(inFiles({ 'a.js': code })).toEqual([2, 3])
})

test('imports are followed: relative, aliased, in a cycle, and to JSON', () => {
  const files = {
    'a.tsx':
      "import { b } from './b.js'; import '@app/c'; import './a.css'; export const A = () => <p id='tag'>{b * 2}</p>",
    'b.ts': "import './a'; export const b = 11",
    'c.cjs': "module.exports = require('./d.json')",
    'd.json': '{ "limit": 44 }',
    'a.css': 'p { color: red }',
    'tsconfig.json': '{ // aliases\n "compilerOptions": { "paths": { "@app/*": ["./*"] } } }',
  }
  expect(new Set(inFiles(files))).toEqual(new Set(['tag', 2, 11, 22, 44, 'limit']))
  expect(constantsIn(pathToFileURL(`${scratch(files)}/d.json`))).toEqual(['limit', 44])
})

test.for([
  [{ 'a.ts': 'const a = 1\nconst = 2' }, /a\.ts:2/],
  [{ 'a.ts': "\n\nimport './gone.js'" }, /\.\/gone\.js, which .*a\.ts:3 imports/],
])('%j is INVALID, with its place', ([files, place]) => {
  expect(refusal(() => inFiles(files))).toMatchObject({ code: 'INVALID', message: expect.stringMatching(place) })
})

test('a missing file, and too much code, are refused', () => {
  expect(refusal(() => constantsIn('no/such.ts')).paths).toEqual(['no/such.ts'])
  expect(refusal(() => inFiles({ 'a.js': ' '.repeat(5_000_001) })).code).toBe('LIMIT')
})

test('a constant goes first to the field that it is compared with', () => {
  const noise = upTo(400)
    .map((i) => `log('word${i}')`)
    .join(';')
  const constants = inFiles({
    'a.ts': `${noise}; const EU = ['DE', 'FR']; function f(o) { const { zone } = o; const c = o.country.trim(); return EU.includes(c) && zone === 'north' && o.name.length === 77 }`,
  })
  const schema = z.object({ country: z.string(), zone: z.string(), name: z.string() })
  const rows = [...x.explore(schema, { constants: [constants, 5], rows: 100 })]
  expect([
    rows.some((o) => o.country === 'FR' && o.zone === 'north'),
    rows.some(({ name }) => name.length === 77),
  ]).toEqual([true, true])
  expect(new Set(Array.from(x.boundaries(schema, { constants }), ({ country }) => country))).toEqual(
    new Set(['', 'a', 'é', 'DE', 'FR']),
  )
})

test('names with many definitions, as in minified code, do not multiply the work', () => {
  // There are 30^8 ways through these.
  const functions = upTo(30).map((i) => `function f${i}() { var a = b, b = a; a = [${100 + i}]; return a.includes(c) }`)
  expect(inFiles({ 'a.js': functions.join('\n') })).toEqual(upTo(30).map((i) => 100 + i))
})
