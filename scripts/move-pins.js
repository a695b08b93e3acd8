// Shows that test/stored holds the pinned policy still: moves each number and each example on its path in turn, and
// lists those that change no digest.    node scripts/move-pins.js [file...]
import { execFile } from 'node:child_process'
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { availableParallelism } from 'node:os'
import { resolve } from 'node:path'
import { promisify } from 'node:util'
import { parse } from '@babel/parser'
import { build } from 'esbuild'

const ON_THE_PATH = [
  ...readdirSync('src/pinned').map((name) => `src/pinned/${name}`),
  ...['drawer', 'elements', 'leaf-values', 'policy'].map((name) => `src/rows/${name}.ts`),
  'src/derive/leaves/formats.ts',
]
const files = process.argv.length > 2 ? process.argv.slice(2) : ON_THE_PATH
const FOLDER = '.scratch/pins'

/** The numbers, and the texts that stand in a list. A 0 or a 1 outside a table is an index or a step. */
function* movesIn(node, code, parent) {
  const isInTable = parent?.type === 'ArrayExpression' || parent?.type === 'ObjectProperty'
  const { start, end, value, type } = node
  const line = node.loc.start.line
  if (type === 'NumericLiteral' && (isInTable || (value !== 0 && value !== 1))) {
    const moved = Number.isInteger(value) ? value + Math.max(Math.round(value / 4), 1) : value * 1.25
    // The weight of a listing only says whether it is on.
    const isSwitch = value === 1 && parent.type === 'ObjectProperty'
    yield { start, end, line, to: String(isSwitch ? 0 : moved) }
  }
  if (type === 'StringLiteral' && parent?.type === 'ArrayExpression')
    yield { start, end, line, to: JSON.stringify(`${value}1`) }
  for (const child of Object.values(node).flat())
    if (typeof child?.type === 'string' && !/^TS.*Type|^Comment/.test(child.type)) yield* movesIn(child, code, node)
}

/** Prints the first digest that differs. Those that are named on the command line are tried first. */
const JUDGE = `
  import { DRAWS, digestOf } from './test/stored/draws.ts'
  import stored from './test/stored/__snapshots__/draws.json'
  console.warn = () => {}
  const names = new Set([...process.argv.slice(2), ...Object.keys(DRAWS)])
  console.log([...names].find((name) => digestOf(name) !== stored[name]) ?? '')`

const recentCatchers = []

async function isCaught({ file, code, start, end, to }, outfile) {
  const moved = {
    name: 'moved',
    setup(bundler) {
      bundler.onResolve({ filter: /^exhaust-ts/ }, ({ path }) => ({
        path: resolve(`src/${path.split('/')[1] ?? 'index'}.ts`),
      }))
      bundler.onLoad({ filter: /\.ts$/ }, ({ path }) =>
        path === resolve(file) ? { contents: code.slice(0, start) + to + code.slice(end), loader: 'ts' } : undefined,
      )
    },
  }
  const stdin = { contents: JUDGE, resolveDir: '.' }
  await build({ stdin, outfile, bundle: true, format: 'esm', platform: 'node', packages: 'external', plugins: [moved] })
  const { stdout } = await promisify(execFile)(process.execPath, [outfile, ...recentCatchers], {
    timeout: 120_000,
  }).catch(() => ({ stdout: undefined }))
  const catcher = stdout?.trim()
  if (catcher) recentCatchers.unshift(catcher)
  return catcher !== ''
}

mkdirSync(FOLDER, { recursive: true })
if (await isCaught({ file: '' }, `${FOLDER}/plain.js`)) throw new Error('The digests differ before anything is moved.')

const moves = files.flatMap((file) => {
  const code = readFileSync(file, 'utf8')
  const { program } = parse(code, { sourceType: 'module', plugins: ['typescript'] })
  return Array.from(movesIn(program, code), (move) => ({ ...move, file, code }))
})
const queue = moves.values()
let missed = 0
async function work(worker) {
  for (const move of queue) {
    if (await isCaught(move, `${FOLDER}/${worker}.js`)) continue
    missed++
    console.log(`${move.file}:${move.line}  ${move.code.slice(move.start, move.end)} -> ${move.to}`)
  }
}
await Promise.all(Array.from({ length: availableParallelism() }, (_, worker) => work(worker)))
rmSync(FOLDER, { recursive: true })
console.log(`${moves.length - missed} of ${moves.length} moves change a digest.`)
