import { isAbsolute, relative, sep } from 'node:path'
import picomatch from 'picomatch'
import { badArgument } from '../core/errors/arguments.js'

const IS_CODE = /(?<!\.d)\.([cm]?[jt]s|[jt]sx)$/
const IS_TEST = /\.(test|spec|bench)(-d)?\.\w+$|\/__(tests|mocks)__\//
const PACKAGE = /^(?:.*node_modules\/)?((?:@[\w.-]+\/)?\w[\w.-]*)/

/** The files that the option `instrument` names. */
export class WatchedFiles {
  root = process.cwd()
  /** For each package that a glob may name: what its files have in their paths. */
  readonly packages: RegExp[]
  private readonly isOwn: (path: string) => boolean
  private readonly isOfPackage: (path: string) => boolean

  constructor(globs: readonly string[]) {
    if (!Array.isArray(globs) || globs.some((glob) => typeof glob !== 'string' || glob === ''))
      throw badArgument('The option instrument of exhaustPlugin', "an array of globs, such as ['src/**']", globs)
    const plain = globs.map((glob) => glob.replace(/^(!?)\.\//, '$1').replace(/\/$/, ''))
    const ignore = plain.filter((glob) => glob.startsWith('!')).map((glob) => glob.slice(1))
    // A folder or a package stands for all that is in it.
    const wanted = plain.filter((glob) => !glob.startsWith('!')).flatMap((glob) => [glob, `${glob}/**`])
    const ofPackages = wanted.filter((glob) => PACKAGE.test(glob)).map((glob) => glob.replace(/^.*node_modules\//, ''))
    this.isOwn = picomatch(wanted, { dot: true, ignore })
    this.isOfPackage = picomatch(ofPackages, { dot: true, ignore })
    const names = new Set(ofPackages.flatMap((glob) => PACKAGE.exec(glob)?.[1] ?? []))
    this.packages = Array.from(names, (name) => new RegExp(`node_modules/${name.replaceAll('.', '\\.')}/`))
  }

  has(file: string): boolean {
    if (!IS_CODE.test(file) || IS_TEST.test(file) || !isAbsolute(file)) return false
    const inPackage = /.*\/node_modules\/(.*)/.exec(file)?.[1]
    return inPackage === undefined
      ? this.isOwn(relative(this.root, file).replaceAll(sep, '/')) || this.isOwn(file)
      : this.isOfPackage(inPackage)
  }
}
