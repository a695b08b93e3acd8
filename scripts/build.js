// Compiles src twice, side by side: to dist/esm, and to dist/cjs for projects that use require().
// Checking the types is left to `npm run typecheck`, as it would double the time.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc')

async function compile(...flags) {
  const [code] = await once(spawn(process.execPath, [compiler, '--noCheck', ...flags], { stdio: 'inherit' }), 'exit')
  if (code !== 0) throw new Error(`tsc ended with code ${code}`)
}

rmSync('dist', { recursive: true, force: true })
await Promise.all([
  compile(),
  compile('--module', 'commonjs', '--moduleResolution', 'node10', '--esModuleInterop', '--outDir', 'dist/cjs'),
])
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n')
