// Which compiler and which tsconfig govern a file, and the programs that are kept for them.

import { existsSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join, sep } from 'node:path'
import type ts from 'typescript'
import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { oneLine } from '../core/values/show.js'
import type { Compiled, Compiler, Config } from './compiler.js'
import { compilerOf5 } from './version-5.js'
import { compilerOf7 } from './version-7.js'

const WITHOUT_TSCONFIG = {
  strict: true,
  target: 'esnext',
  module: 'esnext',
  moduleResolution: 'bundler',
  jsx: 'preserve',
  allowJs: true,
  types: ['node'],
}

/** Without these, `T | null` would be `T`, and a file that is not listed could not be read. */
const ALWAYS = { strictNullChecks: true, noEmit: true, composite: false }

const compilers = new Map<string, Compiler>()

function compilerFor(file: string): Compiler {
  const paths = [dirname(file), process.cwd()]
  const manifest = unlessThrown(() => createRequire(file).resolve('typescript/package.json', { paths }))
  const advice = 'Run: npm install --save-dev typescript@latest'
  if (!manifest)
    throw new ExhaustError('INVALID', `To read a type in ${oneLine(file)}, the project needs TypeScript. ${advice}`)
  const load = createRequire(manifest)
  const { version } = load(manifest)
  const [major, minor] = version.split('.').map(Number)
  if (major < 5 || (major === 7 && minor === 0))
    throw new ExhaustError(
      'INVALID',
      `TypeScript ${version} has no stable API that can read types. Versions 5 and 6 have, and so have 7.1 and later. ${advice}`,
    )
  const compiler =
    compilers.get(manifest) ?? (major < 7 ? compilerOf5(load(dirname(manifest))) : compilerOf7(load, dirname(file)))
  compilers.set(manifest, compiler)
  return compiler
}

/** The nearest tsconfig, or the one among its references that lists the file, as in Vite's layout. */
function configFor(compiler: Compiler, file: string): { key: string; config: Config } {
  let folder = dirname(file)
  while (!existsSync(join(folder, 'tsconfig.json')) && folder !== dirname(folder)) folder = dirname(folder)
  const nearest = join(folder, 'tsconfig.json')
  if (!existsSync(nearest))
    return {
      key: dirname(file),
      config: { options: compiler.optionsFrom(WITHOUT_TSCONFIG, dirname(file)), fileNames: [] },
    }
  const read: { key: string; config: Config }[] = []
  const paths = new Set([nearest])
  for (const key of paths) {
    const config = compiler.readConfig(key)
    if (config.fileNames.includes(file)) return { key, config }
    read.push({ key, config })
    for (const { path } of config.projectReferences ?? [])
      if (existsSync(path)) paths.add(path.endsWith('.json') ? path : join(path, 'tsconfig.json'))
  }
  // Tests are often left out of every tsconfig.
  return read.find(({ config }) => config.fileNames.length > 0) ?? read[0]
}

interface Kept {
  readonly compiled: Compiled
  /** Of the options, and of the files that the program was made from. */
  readonly stamp: string
}

const kept = new Map<string, Kept>()

function stampOf(config: Config, compiled: Compiled): string {
  const own = compiled.fileNames().filter((name) => !name.includes('/node_modules/'))
  return JSON.stringify([config, own.map((name) => statSync(name, { throwIfNoEntry: false })?.mtimeMs)])
}

/** The program of a file's project, in which the file has this text. It is made anew only if something has changed. */
export function compiledWith(path: string, fileText: string): { compiled: Compiled; source: ts.SourceFile } {
  const file = path.replaceAll(sep, '/')
  // The compilers differ on whether a byte order mark has a position.
  const text = fileText.replace(/^\ufeff/, ' ')
  const compiler = compilerFor(file)
  const { key, config: own } = configFor(compiler, file)
  const config = { options: { ...own.options, ...ALWAYS }, fileNames: own.fileNames }
  const last = kept.get(key)
  const isCurrent = last?.compiled.sourceOf(file)?.text === text && last.stamp === stampOf(config, last.compiled)
  const compiled = isCurrent
    ? last.compiled
    : compiler.compile({ ...config, fileNames: [...new Set([...own.fileNames, file])] }, file, text)
  if (!isCurrent) {
    last?.compiled.dispose()
    kept.set(key, { compiled, stamp: stampOf(config, compiled) })
  }
  const source = compiled.sourceOf(file)
  if (!source)
    throw new ExhaustError('INVALID', `TypeScript does not read ${oneLine(file)}. Name a .ts, .tsx or .d.ts file.`, [
      file,
    ])
  return { compiled, source }
}
