// Writes dist/esm, and dist/cjs for projects that use require(). Checking the types is left to `npm run typecheck`.
import { spawn } from 'node:child_process'
import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { build } from 'esbuild'

const sources = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'))
const inSource = (names) => names.map((name) => `src/${name}`)
const common = { outbase: 'src', platform: 'node', target: 'es2022', logLevel: 'warning' }

const WORKER = 'run/parallel/worker.ts'
const WORKER_FILE = 'run/parallel/worker-file'

async function writeDeclarations() {
  const compiler = createRequire(import.meta.url).resolve('typescript/bin/tsc')
  const [code] = await once(
    spawn(process.execPath, [compiler, '--noCheck', '--emitDeclarationOnly'], { stdio: 'inherit' }),
    'exit',
  )
  if (code !== 0) throw new Error(`tsc ended with code ${code}`)
  cpSync('dist/esm', 'dist/cjs', { recursive: true })
}

/** Node takes longer to import two hundred modules than to run them, so each entry point is a few shared chunks. */
function writeEsm() {
  const keepWorkerFile = {
    name: 'worker-file',
    setup: (bundler) =>
      bundler.onResolve({ filter: /worker-file\.cjs$/ }, () => ({ path: `./${WORKER_FILE}.cjs`, external: true })),
  }
  const entryPoints = inSource([...sources.filter((name) => !/[\\/]/.test(name)), WORKER])
  return build({
    ...common,
    entryPoints,
    outdir: 'dist/esm',
    format: 'esm',
    bundle: true,
    splitting: true,
    packages: 'external',
    plugins: [keepWorkerFile],
  })
}

/** CommonJS has no shared chunks, so it keeps a file for each module. */
async function writeCjs() {
  await build({ ...common, entryPoints: inSource(sources), outdir: 'dist/cjs', format: 'cjs', logLevel: 'error' })
  // esbuild lists a file's exports for Node as if each were a variable, which `let` cannot be in strict mode.
  const withLet = 'dist/cjs/fp-ts.js'
  writeFileSync(withLet, readFileSync(withLet, 'utf8').replace(/^ {2}let,$/m, '  let: null,'))
}

const writeWorkerFile = (folder) =>
  build({ ...common, entryPoints: [`src/${WORKER_FILE}.cts`], outfile: `${folder}/${WORKER_FILE}.cjs`, format: 'cjs' })

/** Of all that a build depends on. `npm ci` builds, and `npm test` need not do so again. */
function digestOfInputs() {
  const hash = createHash('sha256')
  const files = readdirSync('src', { recursive: true })
    .filter((name) => /\.c?ts$/.test(name))
    .sort()
  for (const file of [...inSource(files), 'scripts/build.js', 'tsconfig.json', 'package.json'])
    hash.update(file).update(readFileSync(file))
  return hash.digest('hex')
}

const DIGEST_FILE = 'dist/.digest'
const digest = digestOfInputs()
if (!existsSync(DIGEST_FILE) || readFileSync(DIGEST_FILE, 'utf8') !== digest) {
  rmSync('dist', { recursive: true, force: true })
  await writeDeclarations()
  await Promise.all([writeEsm(), writeCjs(), ...['dist/esm', 'dist/cjs'].map(writeWorkerFile)])
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n')
  writeFileSync(DIGEST_FILE, digest)
}
