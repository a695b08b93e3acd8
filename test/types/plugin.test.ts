import { spawn } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { exhaustPlugin } from 'exhaust-ts/plugin'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { runVitest } from '../support/vitest-run.js'
import { projectsIn, tsconfig } from './compilers.js'

const FILES = {
  'tsconfig.json': tsconfig({ jsx: 'preserve' }),
  'role.ts': "export type Role = 'guest' | 'admin'",
  'helpers.ts': "export { derive as valuesOf } from 'exhaust-ts'",
  'imports.test.ts': `// 😀
import { expect, test } from 'vitest'
import * as x from 'exhaust-ts'
import { derive, derive as typeOf, exhaust } from 'exhaust-ts'
import type { Role } from './role'
class Id { #id = 1 }
interface Mail { /** @format email */ to: string }
const all = <T>() => exhaust(derive<{ of: T }>())
test('named', () => expect([...exhaust(derive<Role>())]).toEqual(['guest', 'admin']))
test('renamed', () => expect([...exhaust(typeOf<'"</script>' | null>())]).toEqual(['"</script>', null]))
test('by namespace', () => { type Local = 2 | 1; expect([...exhaust(x.derive<Local>())]).toEqual([2, 1]) })
test('with options', () => expect([...exhaust(derive<[Id]>({ types: { Id: [5] } },))]).toEqual([[5]]))
test('with a format', () => expect([{ to: 'a' }, { to: 'a@b.co' }].map(derive<Mail>().is)).toEqual([false, true]))
test('no argument', () => derive())
test('open', () => all())
test('line', () => {
  derive<{ a: 1
    b: 2 }>()
  throw new Error('here')
})`,
  'barrel.test.tsx': `import { expect, test } from 'vitest'
import { valuesOf } from './helpers'
const derive = <T,>(...given: T[]) => given
test('handed on', () => expect([2, 3].map(valuesOf<2 | 1>().is)).toEqual([true, false]))
test('another derive', () => expect(derive<number>(1)).toEqual([1]))`,
}

const WATCHED = {
  'role.ts': "export type Role = 'guest'",
  'between.ts': "export type { Role } from './role'",
  'role.test.ts': `import { test } from 'vitest'
import { derive, exhaust } from 'exhaust-ts'
import type { Role } from './between'
test('roles', () => console.log('roles: ' + [...exhaust(derive<Role>())] + '.'))`,
  'vitest.config.js': `import { exhaustPlugin } from 'exhaust-ts/plugin'
export default { plugins: [exhaustPlugin()], test: { server: { deps: { external: [/dist.esm/] } } } }`,
}

describe.for([
  { versions: 'vitest 4 and TypeScript 5.9', home: '.' },
  { versions: 'vitest 3.2 and TypeScript 7.1', home: 'test/versions' },
])('with $versions', ({ home }) => {
  const project = projectsIn(home)

  test('derive is filled in however it was imported, and a fault has its line', async () => {
    const { tests } = await runVitest(project(FILES), { plugin: {}, home })
    const failures = Object.fromEntries(
      tests.filter(({ status }) => status !== 'passed').map(({ title, failure }) => [title, failure]),
    )
    expect(tests).toHaveLength(10)
    expect(failures).toEqual({
      'no argument': expect.stringContaining('imports.test.ts:14 has no type argument'),
      open: expect.stringMatching(/T is a type parameter that is not filled in, at \S+imports.test.ts:8/),
      line: expect.stringContaining('imports.test.ts:19:9'),
    })
  })

  test("in watch mode, an edit to the type's file runs the test again", async () => {
    const folder = project(WATCHED)
    const vitest = spawn(process.execPath, [resolve(home, 'node_modules/vitest/vitest.mjs'), '--watch'], {
      cwd: folder,
    })
    onTestFinished(() => void vitest.kill())
    let output = ''
    vitest.stdout.on('data', (text) => {
      output += text
    })
    await vi.waitFor(() => expect(output).toMatch(/roles: guest\.[\s\S]*Waiting/), 60_000)
    writeFileSync(join(folder, 'role.ts'), "export type Role = 'guest' | 'admin'")
    await vi.waitFor(() => expect(output).toContain('roles: guest,admin.'), 30_000)
  })
})

const projectsHere = projectsIn('.')

test('testTable takes a derived type', async () => {
  const folder = projectsHere({
    'table.md': '| role | result |\n| - | - |\n| admin | true |\n| guest | true |\n',
    'table.test.ts': `import { derive } from 'exhaust-ts'
import { testTable } from 'exhaust-ts/vitest'
testTable(derive<{ role: 'guest' | 'admin' }>(), 'table.md')('table', ({ role }) => role === 'admin')`,
  })
  expect((await runVitest(folder, { plugin: {} })).tests[0].failure).toContain('role="guest"')
})

test('no compiler is started for a file that does not call derive', () => {
  // This compiler would be refused.
  const folder = projectsHere({ ...FILES, 'node_modules/typescript/package.json': '{ "version": "4.0.0" }' })
  const transform = (code) => exhaustPlugin().transform(code, join(folder, 'a.ts'))
  expect(
    transform("import { check } from 'exhaust-ts'\nimport { f } from './role'\n// derive\nf<1>(check)"),
  ).toBeUndefined()
  expect(() => transform(readFileSync(join(folder, 'imports.test.ts'), 'utf8'))).toThrow('4.0.0')
})
