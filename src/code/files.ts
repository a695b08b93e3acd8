import { readFileSync, realpathSync, statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { createPathsMatcher, getTsconfig } from 'get-tsconfig'
import { ExhaustError, unlessThrown } from '../core/errors/errors.js'
import { counted, overLimit } from '../core/errors/limits.js'
import { oneLine } from '../core/values/show.js'
import type { Syntax } from './syntax.js'
import { at, isCall, parsed, syntaxIn } from './syntax.js'

/** More than this is a whole application, and its constants would crowd out those that matter. */
const MAX_FILES = 1000
const MAX_BYTES = 5_000_000

const ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs', '.json', '.d.ts']
const IS_CODE = /\.([cm]?[jt]s|[jt]sx|json)$/

const isFile = (path: string): boolean => unlessThrown(() => statSync(path).isFile()) ?? false

/** The file that an import of `path` means. In TypeScript, `./a.js` stands for `a.ts`. */
function fileAt(path: string): string | undefined {
  const sources = /\.[cm]?jsx?$/.test(path)
    ? [path.replace(/js(x?)$/, 'ts$1'), path.replace(/js$/, 'tsx'), path.replace(/js$/, 'd.ts')]
    : []
  const main = (): string[] =>
    unlessThrown(() => [resolve(path, JSON.parse(readFileSync(`${path}/package.json`, 'utf8')).main)]) ?? []
  return (
    [
      ...sources.slice(0, 2),
      path,
      ...sources.slice(2),
      ...ENDINGS.map((ending) => path + ending),
      ...ENDINGS.map((ending) => `${path}/index${ending}`),
    ].find(isFile) ?? main().find(isFile)
  )
}

/** What a program imports, or requires by a name that is written out. */
function* importsOf(program: Syntax): Iterable<Syntax> {
  for (const node of syntaxIn(program)) {
    const callee = at(node, 'callee')
    const isRequire = isCall(node) && (callee?.name === 'require' || callee?.type === 'Import')
    const source = isRequire
      ? at(node, 'arguments')
      : at(node, node.type === 'TSExternalModuleReference' ? 'expression' : 'source')
    if (source?.type === 'StringLiteral') yield source
  }
}

export interface Program {
  readonly syntax: Syntax
  /** The strings that name modules, which are no constants. */
  readonly imports: ReadonlySet<Syntax>
}

/** The programs in some files, then in those that they import by a relative path or an alias. Each is read once. */
export function programsFrom(paths: readonly string[]): Program[] {
  const files = new Set(paths.map((path) => realpathSync(fileAt(resolve(path)) ?? refuseMissing(path))))
  const configs = new Map()
  const programs: Program[] = []
  let bytes = 0
  for (const file of files) {
    bytes += statSync(file).size
    const advice = 'It cannot be raised. Name the files that hold the logic, and not one that imports everything.'
    if (files.size > MAX_FILES)
      throw overLimit(`constantsIn found at least ${counted(files.size, 'file')}`, MAX_FILES, advice, [file])
    if (bytes > MAX_BYTES)
      throw overLimit(`constantsIn found at least ${counted(bytes, 'byte')} of code`, MAX_BYTES, advice, [file])
    const syntax = parsed(file, readFileSync(file, 'utf8'))
    const imports = new Set(importsOf(syntax))
    programs.push({ syntax, imports })
    for (const source of imports) {
      const imported = importedFile(source, file, configs)
      if (imported && IS_CODE.test(imported)) files.add(realpathSync(imported))
    }
  }
  return programs
}

/** `undefined` for a package. */
function importedFile(source: Syntax, importer: string, configs: Map<string, unknown>): string | undefined {
  const name = String(source.value).replace(/\?.*/, '')
  if (/^\.\.?(\/|$)/.test(name))
    return (
      fileAt(resolve(dirname(importer), name)) ??
      refuseMissing(name, `, which ${oneLine(importer)}:${Object(source.loc).start.line} imports`)
    )
  const config = unlessThrown(
    () =>
      getTsconfig(dirname(importer), 'tsconfig.json', configs) ??
      getTsconfig(dirname(importer), 'jsconfig.json', configs),
  )
  const aliased = config ? (createPathsMatcher(config)?.(name) ?? []) : []
  return aliased.map(fileAt).find(Boolean)
}

function refuseMissing(path: string, importer = ''): never {
  const advice = importer
    ? 'Correct the import.'
    : `A path is taken from ${oneLine(process.cwd())}; for one beside the test, write new URL('…', import.meta.url).`
  throw new ExhaustError('INVALID', `constantsIn could not find the file ${oneLine(path)}${importer}. ${advice}`, [
    path,
  ])
}
