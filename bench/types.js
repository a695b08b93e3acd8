// What a derived type costs beside its Zod twin: a cold run of vitest, and iteration.
import { spawnSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { exhaust } from 'exhaust-ts'
import { typeIn } from 'exhaust-ts/types'
import * as z from 'zod'

const KEYS = [...'abcdefghijklmn']
const TYPE = `{ ${KEYS.map((key) => `${key}?: boolean`).join('; ')} }`
const TESTS = {
  zod: "import * as z from 'zod'\ntest('', () => check(z.object({ on: z.boolean() }), () => true))",
  derived: "test('', () => check(derive<{ on: boolean }>(), () => true))",
}

function leastSeconds(work) {
  const times = Array.from({ length: 5 }, () => {
    const start = performance.now()
    work()
    return (performance.now() - start) / 1000
  })
  return Math.min(...times)
}

function coldRun(home, test) {
  mkdirSync(join(home, '.scratch'), { recursive: true })
  const folder = mkdtempSync(resolve(home, '.scratch/bench-'))
  mkdirSync(join(folder, 'node_modules'))
  symlinkSync(resolve('.'), join(folder, 'node_modules/exhaust-ts'))
  const files = {
    'tsconfig.json': '{ "compilerOptions": { "module": "preserve", "target": "es2023", "types": [] } }',
    'vitest.config.js': `import { exhaustPlugin } from 'exhaust-ts/plugin'
      export default { plugins: [exhaustPlugin()], test: { server: { deps: { external: [/dist.esm/] } } } }`,
    'one.test.ts': `import { test } from 'vitest'\nimport { check, derive } from 'exhaust-ts'\n${test}`,
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  const seconds = leastSeconds(() => {
    const { status, stdout } = spawnSync(process.execPath, [resolve(home, 'node_modules/vitest/vitest.mjs'), 'run'], {
      cwd: folder,
    })
    if (status !== 0) throw new Error(String(stdout))
  })
  rmSync(folder, { recursive: true })
  return seconds
}

for (const [version, home] of [
  ['5.9', '.'],
  ['7.1', 'test/versions'],
]) {
  const [twin, derived] = [TESTS.zod, TESTS.derived].map((test) => coldRun(home, test))
  console.log(`TypeScript ${version}: a cold run takes ${derived.toFixed(2)} s, and ${twin.toFixed(2)} s with Zod`)
}

const twin = z.object(Object.fromEntries(KEYS.map((key) => [key, z.boolean().optional()])))
const [ofTwin, ofType] = [twin, typeIn('src/types.ts', TYPE)].map((source) =>
  leastSeconds(() => exhaust(source).forEach(() => {})),
)
console.log(`Iterating a derived type takes ${(ofType / ofTwin).toFixed(2)} times as long as its twin`)
