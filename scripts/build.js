// Compiles src twice: to dist/esm, and to dist/cjs for projects that use require().
import { execFileSync } from 'node:child_process'
import { rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'

const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc')
const compile = (...flags) => execFileSync(process.execPath, [compiler, ...flags], { stdio: 'inherit' })

rmSync('dist', { recursive: true, force: true })
compile()
compile('--module', 'commonjs', '--moduleResolution', 'node10', '--esModuleInterop', '--outDir', 'dist/cjs')
writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n')
