import { existsSync, lstatSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs'
import { join, resolve, sep } from 'node:path'
import * as t from '@babel/types'
import { ExhaustError } from '../core/errors/errors.js'
import { counted, overLimit } from '../core/errors/limits.js'
import { oneLine } from '../core/values/show.js'
import { isFolder, newResolver, sourceFileAt } from './resolve.js'
import { parsed, type Syntax } from './syntax.js'

/** More than this is a whole application, and its constants would crowd out those that matter. */
const MAX_FILES = 1000
export const MAX_BYTES = 5_000_000

const IS_CODE = /\.([cm]?[jt]s|[jt]sx)$/
const IS_TEST = /\.(test|spec)(-d)?\.\w+$|^__(tests|mocks)__$/
/** Files that hold code in a form that is not read. */
const IS_OTHER_CODE = /\.(vue|svelte|astro|mdx|coffee|civet|res|elm|marko|imba|wasm)$/

interface Import {
  readonly source: t.StringLiteral
  /** Its file may be absent: it gives only types, or is tried under a `try`. */
  readonly isOptional: boolean
}

/** What a program imports, or requires by a name that is written out. */
function importsOf(program: t.Node): Import[] {
  const imports: Import[] = []
  t.traverse(program, (node, ancestors) => {
    const isRequire =
      t.isCallExpression(node) && (t.isIdentifier(node.callee, { name: 'require' }) || t.isImport(node.callee))
    const source = isRequire
      ? node.arguments[0]
      : t.isTSExternalModuleReference(node)
        ? node.expression
        : 'source' in node
          ? node.source
          : undefined
    if (t.isStringLiteral(source))
      imports.push({
        source,
        isOptional: isOfTypes(node) || ancestors.some((above) => t.isTryStatement(above.node) && above.key === 'block'),
      })
  })
  return imports
}

function isOfTypes(node: t.Node): boolean {
  if (!t.isImportDeclaration(node)) return 'exportKind' in node && node.exportKind === 'type'
  const isType = (specifier: t.Node): boolean => t.isImportSpecifier(specifier) && specifier.importKind === 'type'
  return node.importKind === 'type' || (node.specifiers.length > 0 && node.specifiers.every(isType))
}

export interface Program {
  readonly syntax: Syntax
  /** The strings that name modules, which are no constants. */
  readonly imports: ReadonlySet<object>
}

/** The program in a text, without those that it imports. */
export function programOf(file: string, text: string): Program {
  const syntax = parsed(file, text)
  return { syntax, imports: new Set(importsOf(Object(syntax.program)).map(({ source }) => source)) }
}

/** The code in a folder, its index first, without its tests. */
function filesUnder(folder: string): string[] {
  const names = readdirSync(folder).filter(
    (name) => name !== 'node_modules' && !name.startsWith('.') && !IS_TEST.test(name),
  )
  const paths = names
    .sort((a, b) => Number(b.startsWith('index.')) - Number(a.startsWith('index.')) || (a < b ? -1 : 1))
    .map((name) => join(folder, name))
  return paths.flatMap((path) =>
    lstatSync(path).isDirectory()
      ? filesUnder(path)
      : IS_CODE.test(path) || IS_OTHER_CODE.test(path)
        ? realpathSync(path)
        : [],
  )
}

/** An installed package stands for its entry point. */
function filesAt(path: string): string[] {
  const isPackage = resolve(path).includes('node_modules') && existsSync(join(path, 'package.json'))
  const files = isFolder(path) && !isPackage ? filesUnder(path) : []
  return files.length > 0 ? files : [sourceFileAt('constantsIn', path)]
}

/** The programs in some files and folders, then in the project's own files that they import. Each is read once. */
export function programsFrom(paths: readonly string[]): Program[] {
  const files = new Set(paths.flatMap(filesAt))
  // A package of the workspace is only linked, and is left out like any other.
  const resolveImport = newResolver({ symlinks: false })
  const programs: Program[] = []
  const unread: string[] = []
  let bytes = 0
  for (const file of files) {
    if (IS_OTHER_CODE.test(file)) {
      unread.push(file)
      continue
    }
    bytes += statSync(file).size
    const advice = 'It cannot be raised. Name the files that hold the logic, and not one that imports everything.'
    if (files.size > MAX_FILES)
      throw overLimit(`constantsIn found at least ${counted(files.size, 'file')}`, MAX_FILES, advice, [file])
    if (bytes > MAX_BYTES)
      throw overLimit(`constantsIn found at least ${counted(bytes, 'byte')} of code`, MAX_BYTES, advice, [file])
    const syntax = parsed(file, readFileSync(file, 'utf8'))
    const imports = importsOf(Object(syntax.program))
    programs.push({ syntax, imports: new Set(imports.map(({ source }) => source)) })
    for (const { source, isOptional } of imports) {
      const name = source.value.replace(/\?.*/, '')
      const isRelative = /^\.\.?(\/|$)/.test(name)
      const imported = resolveImport(file, isRelative && /(^|\/)\.\.?$/.test(name) ? `${name}/` : name)
      if (!imported && isRelative && !isOptional) throw notFound(source, file)
      const isOwn = imported !== undefined && (isRelative || !imported.includes(`${sep}node_modules${sep}`))
      if (isOwn && (IS_CODE.test(imported) || IS_OTHER_CODE.test(imported) || imported.endsWith('.json')))
        files.add(realpathSync(imported))
    }
  }
  if (unread.length > 0)
    console.warn(
      `exhaust-ts: constantsIn cannot read ${unread.map(oneLine).join(', ')}. Add the constants in there by hand, or move that logic to a .ts file.`,
    )
  return programs
}

function notFound({ value, loc }: t.StringLiteral, importer: string): ExhaustError {
  const problem = `constantsIn could not find the file ${oneLine(value)}, which ${oneLine(importer)}:${loc?.start.line} imports.`
  return new ExhaustError('INVALID', `${problem} Correct the import.`, [value])
}
