import { statSync } from 'node:fs'
import { dirname, resolve } from 'node:path'
import { ResolverFactory } from 'oxc-resolver'
import { ExhaustError } from '../core/errors/errors.js'
import { oneLine } from '../core/values/show.js'

/** Finds the file that an import means, as TypeScript and bundlers do. Each has its own cache, as files come and go. */
export function newResolver({ symlinks = true } = {}): (importer: string, name: string) => string | undefined {
  const options = {
    extensions: ['.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs', '.json', '.d.ts'],
    extensionAlias: {
      '.js': ['.ts', '.tsx', '.js', '.d.ts'],
      '.jsx': ['.tsx', '.jsx'],
      '.mjs': ['.mts', '.mjs', '.d.mts'],
      '.cjs': ['.cts', '.cjs', '.d.cts'],
    },
    symlinks,
    conditionNames: ['import', 'require', 'node'],
  }
  const [byTsconfig, plain] = [new ResolverFactory({ ...options, tsconfig: 'auto' }), new ResolverFactory(options)]
  // A tsconfig that cannot be read leaves the relative imports as they are.
  return (importer, name) => byTsconfig.resolveFileSync(importer, name).path ?? plain.sync(dirname(importer), name).path
}

export const isFolder = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false

/** The file that an argument of `call` names. As in an import, `a.js` and `a` may stand for `a.ts`. */
export function sourceFileAt(call: string, path: string): string {
  const file = newResolver()(resolve('index.js'), resolve(path))
  if (file) return file
  const advice = `A path is taken from ${oneLine(process.cwd())}; for one beside the test, write new URL('…', import.meta.url).`
  throw new ExhaustError('INVALID', `${call} could not find the file ${oneLine(path)}. ${advice}`, [path])
}
