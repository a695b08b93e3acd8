import { execFile } from 'node:child_process'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { basename, dirname, join, resolve } from 'node:path'
import { afterAll } from 'vitest'

/** A folder inside the checkout, where `exhaust-ts` resolves to the built package. It goes when the file's tests end. */
export function scratchFolders(home = '.') {
  const folders = []
  afterAll(() => {
    for (const folder of folders) rmSync(folder, { recursive: true })
  })
  return (files) => {
    mkdirSync(join(home, '.scratch'), { recursive: true })
    const folder = mkdtempSync(resolve(home, '.scratch', 'run-'))
    folders.push(folder)
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true })
      writeFileSync(join(folder, name), text)
    }
    return folder
  }
}

/** Runs Node, whatever its exit code. */
export function runNode(args, options = {}) {
  const env = { ...process.env, CI: '', NO_COLOR: '1', EXHAUST_SHARD: '', ...options.env }
  return new Promise((done) => {
    execFile(process.execPath, args, { ...options, env }, (error, stdout, stderr) =>
      done({ code: error?.code ?? 0, stdout, stderr }),
    )
  })
}

/** The build is left to Node, as it is in a user's node_modules. */
const configOf = (options, plugin) => `${plugin ? "import { exhaustPlugin } from 'exhaust-ts/plugin'" : ''}
export default {
  plugins: [${plugin ? `exhaustPlugin(${JSON.stringify(plugin)})` : ''}],
  test: { pool: 'threads', isolate: false, maxWorkers: 1, server: { deps: { external: [/dist.esm/] } }, ...${JSON.stringify(options)} },
}`

/** Runs real vitest on a folder, and reads its JSON report. */
export async function runVitest(folder, { args = [], env, config = {}, plugin, home = '.' } = {}) {
  writeFileSync(join(folder, 'vitest.config.js'), configOf(config, plugin))
  const report = join(folder, 'report.json')
  const command = [
    resolve(home, 'node_modules/vitest/vitest.mjs'),
    'run',
    '--configLoader=native',
    '--reporter=json',
    '--reporter=verbose',
    `--outputFile.json=${report}`,
    ...args,
  ]
  const { code, stdout, stderr } = await runNode(command, { cwd: folder, env })
  const files = JSON.parse(readFileSync(report, 'utf8')).testResults
  const tests = files.flatMap((file) =>
    file.assertionResults.map(({ ancestorTitles, title, status, failureMessages }) => ({
      file: basename(file.name),
      suite: ancestorTitles.at(-1),
      title,
      status,
      failure: failureMessages.join('\n'),
    })),
  )
  return { code, output: stdout + stderr, files, tests, inSuite: (name) => tests.filter(({ suite }) => suite === name) }
}
