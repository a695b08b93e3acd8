import { execFileSync, spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

const LEFT_OUT = ['node_modules', 'dist', '.git', '.scratch']
const COUNTS_A_HIT = /\bstryCov_\w+\("[^)]*\)/g

/** A copy of the project, to be built with mutants in it. */
export class Sandbox {
  folder = mkdtempSync(join(tmpdir(), 'exhaust-ts-'))
  #runs = 0

  constructor() {
    for (const name of readdirSync('.').filter((name) => !LEFT_OUT.includes(name)))
      cpSync(name, join(this.folder, name), { recursive: true })
    symlinkSync(resolve('node_modules'), join(this.folder, 'node_modules'))
  }

  /** Runs every test, and gives those that pass, each with its times and the mutants that it reaches. */
  async testsWithCoverage(files) {
    this.#build(files)
    const log = join(this.folder, 'coverage.jsonl')
    await once(this.#vitest([], { MUTANTS_LOG: log }), 'exit')
    return readFileSync(log, 'utf8').trim().split('\n').map(JSON.parse)
  }

  buildWithSwitches(files) {
    this.#build(files.map((file) => ({ ...file, content: file.content.replace(COUNTS_A_HIT, 'void 0') })))
  }

  /**
   * Runs some tests, file by file in the order given, with a mutant switched on or with none. It gives 'passed', 'endless',
   * or else the files that may have failed.
   */
  async test(mutant, files, ids, milliseconds) {
    const [plan, results] = ['plan', 'results'].map((name) => join(this.folder, `${name}-${this.#runs}.json`))
    this.#runs++
    writeFileSync(plan, JSON.stringify({ files, ids }))
    const args = ['--bail=1', '--reporter=json', `--outputFile=${results}`]
    const child = this.#vitest(args, { __STRYKER_ACTIVE_MUTANT__: mutant ?? '', MUTANTS_PLAN: plan })
    const timer = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), milliseconds)
    const [code, signal] = await once(child, 'exit')
    clearTimeout(timer)
    if (signal) return 'endless'
    if (code === 0) return 'passed'
    // No file is to blame for an unhandled error, or for a worker that ran out of memory.
    const failed = JSON.parse(readFileSync(results, 'utf8')).testResults.find(({ status }) => status === 'failed')
    return { failed: files.filter((file) => failed?.name.endsWith(file) ?? true) }
  }

  remove() {
    rmSync(this.folder, { recursive: true })
  }

  #build(files) {
    for (const { name, content } of files) writeFileSync(join(this.folder, name), content)
    execFileSync(process.execPath, ['scripts/build.js'], { cwd: this.folder, stdio: 'inherit' })
  }

  #vitest(args, env) {
    const command = ['node_modules/vitest/vitest.mjs', 'run', '--config=scripts/mutants/vitest.config.js', ...args]
    // In a group of its own, so that its workers can be ended with it.
    return spawn(process.execPath, command, {
      cwd: this.folder,
      env: { ...process.env, ...env },
      stdio: 'ignore',
      detached: true,
    })
  }
}
