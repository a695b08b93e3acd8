// Packs the library, installs it outside the checkout, and uses every entry point as a user would.
import { execFileSync } from 'node:child_process'
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

const project = mkdtempSync(join(tmpdir(), 'exhaust-ts-'))
const run = (command, args, cwd = project) => execFileSync(command, args, { cwd, stdio: 'inherit' })
const tool = (name) => resolve('node_modules/.bin', name)
const compile = (...args) => run(tool('tsc'), ['--strict', '--module', 'nodenext', '--target', 'es2022', ...args])

/** At the version in our lock file, so that a new release of a peer cannot fail this check. */
const locked = (name) => `${name}@${JSON.parse(readFileSync(`node_modules/${name}/package.json`, 'utf8')).version}`
const install = (...packages) => run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages])

try {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'))
  const tarball = join(project, `${name}-${version}.tgz`)
  run('npm', ['pack', '--silent', '--pack-destination', project], '.')
  run(tool('publint'), ['run', '--strict', tarball])
  run(tool('attw'), [tarball])

  cpSync('scripts/consumer', project, { recursive: true })
  writeFileSync(join(project, 'package.json'), '{ "private": true }')
  install(tarball, ...['zod', '@types/node'].map(locked))
  for (const peer of ['fp-ts', 'io-ts', 'vitest', 'typescript'])
    if (existsSync(join(project, 'node_modules', peer))) throw new Error(`${peer} came with the package`)
  // Our declarations are checked too, so that an import of a peer that is not there cannot pass as `any`.
  compile('zod.mts')
  run(process.execPath, ['zod.mjs'])

  install(...['fp-ts', 'io-ts'].map(locked))
  compile('--skipLibCheck', 'common.cts', 'module.mts')
  run(process.execPath, ['common.cjs'])
  run(process.execPath, ['module.mjs'])

  install(...['vitest', 'vite', 'typescript'].map(locked))
  run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'])
} finally {
  rmSync(project, { recursive: true })
}
