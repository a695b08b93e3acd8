// Packs the library, installs it outside the checkout, and uses every entry point as a user would.
import { execFileSync } from 'node:child_process'
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, resolve } from 'node:path'

const project = mkdtempSync(join(tmpdir(), 'exhaust-ts-'))
const run = (command, args, cwd = project) => execFileSync(command, args, { cwd, stdio: 'inherit' })
const tool = (name) => resolve('node_modules/.bin', name)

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
  install(tarball, ...['fp-ts', 'zod'].map(locked))
  // io-ts is not installed yet, so this shows that users of other libraries do without it.
  run(process.execPath, ['zod.mjs'])

  install(...['io-ts', '@types/node'].map(locked))
  // vitest is not installed yet, so this shows that the other entry points do without it.
  run(tool('tsc'), [
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    '--skipLibCheck',
    'common.cts',
    'module.mts',
  ])
  run(process.execPath, ['common.cjs'])
  run(process.execPath, ['module.mjs'])

  install(...['vitest', 'vite'].map(locked))
  run(process.execPath, ['node_modules/vitest/vitest.mjs', 'run'])
} finally {
  rmSync(project, { recursive: true })
}
